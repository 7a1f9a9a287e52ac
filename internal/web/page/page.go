// Package page assembles self-contained web pages, with one look and one kind of chart.
package page

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"fmt"
	"io/fs"
	"math"
	"path"
	"strconv"
	"strings"
)

//go:embed assets player
var shared embed.FS

// Page is a document that can run only its own script, and load nothing.
type Page struct {
	// Policy is its Content-Security-Policy, which the document repeats.
	Policy              string
	style, body, script string
}

// New joins the files of the directory assets, by kind and in order of name, to the
// shared ones. The scripts share one scope, and the last word is a call of main.
// With live, the page may fetch from its own origin.
func New(files embed.FS, live bool) *Page {
	return assemble(live, directory{shared, "assets"}, directory{files, "assets"})
}

// NewPlayer is [New] for a page that plays a run on a drawing. It also has the files of the directory player,
// whose body has the drawing, its controls and the list. The page's own body goes in place of <curves/>.
func NewPlayer(files embed.FS) *Page {
	p := assemble(false, directory{shared, "assets"}, directory{shared, "player"}, directory{files, "assets"})
	frame, own, _ := strings.Cut(p.body, "</main>\n")
	p.body = strings.Replace(frame, "<curves/>\n", own, 1) + "</main>\n"
	return p
}

type directory struct {
	files embed.FS
	name  string
}

func assemble(live bool, directories ...directory) *Page {
	kinds := map[string]string{}
	for _, d := range directories {
		names, _ := fs.Glob(d.files, d.name+"/*") // the pattern is sound
		for _, name := range names {
			text, _ := d.files.ReadFile(name) // it has just been listed
			// A browser hashes the text with LF, whatever a checkout has made of it.
			kinds[path.Ext(name)] += strings.ReplaceAll(string(text), "\r\n", "\n")
		}
	}
	p := &Page{style: kinds[".css"], body: kinds[".html"], script: "'use strict';\n" + kinds[".js"] + "main();\n"}
	p.Policy = fmt.Sprintf("default-src 'none'; script-src %s; style-src %s; img-src data:; base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'",
		hashSource(p.script), hashSource(p.style))
	if live {
		p.Policy += "; connect-src 'self'"
	}
	return p
}

func hashSource(text string) string {
	sum := sha256.Sum256([]byte(text))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}

// The empty icon keeps a browser from asking for one.
const document = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="%s">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>kmst</title>
<style>%s</style>
</head>
<body>
<noscript>This page needs JavaScript.</noscript>
%s<script type="application/json" id="data">%s</script>
<script type="module">%s</script>
</body>
</html>
`

// Render returns the document, with the data in the element of that id. The data must
// come from encoding/json, which escapes whatever could end the element.
func (p *Page) Render(data []byte) []byte {
	return fmt.Appendf(nil, document, p.Policy, p.style, p.body, data, p.script)
}

// Number is a float64 that is null in JSON if it is not finite.
type Number float64

// MarshalJSON writes the shortest text that reads back the same.
func (n Number) MarshalJSON() ([]byte, error) {
	if math.IsInf(float64(n), 0) || math.IsNaN(float64(n)) {
		return []byte("null"), nil
	}
	return strconv.AppendFloat(nil, float64(n), 'g', -1, 64), nil
}

// Shortened cuts a name that is too long to show.
func Shortened(name string) string {
	const longest = 60
	runes := 0
	for i := range name {
		if runes++; runes > longest {
			return name[:i] + "…"
		}
	}
	return name
}
