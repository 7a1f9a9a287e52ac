package formats

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"
)

// signatureBytes is at least the length of every signature.
const signatureBytes = 16

const (
	adviceDecompress = "decompress it first"
	adviceConvert    = "convert it to an edge list or CSV"
)

// signatures mark files that may not consist of lines at all.
var signatures = []struct{ prefix, name, advice string }{
	{"\x1f\x8b", "gzip", adviceDecompress},
	{"BZh91AY&SY", "bzip2", adviceDecompress},
	{"\xfd7zXZ\x00", "xz", adviceDecompress},
	{"\x28\xb5\x2f\xfd", "Zstandard", adviceDecompress},
	{"PK\x03\x04", "ZIP or Excel", "unpack it, or save it as CSV"},
	{"\xd0\xcf\x11\xe0", "Excel", "save it as CSV"},
	{"PAR1\x15", "Parquet", adviceConvert},
	{"<?xml", "GraphML or other XML", adviceConvert},
	{`{"`, "JSON", adviceConvert},
}

// foreignTexts match the start of text that could pass for rows of edges.
var foreignTexts = []struct {
	name    string
	pattern *regexp.Regexp
}{
	{"Matrix Market", regexp.MustCompile(`(?i)^%%?MatrixMarket`)},
	{"KONECT", regexp.MustCompile(`^%\s*(?:sym|asym|bip)\s`)},
	{"DIMACS", regexp.MustCompile(`^(?:c(?:[ \t].*)?\n\s*)*p[ \t]+(?:sp|edges?|col|max|min|asn|tw)[ \t]+\d+[ \t]+\d+\s`)},
	{"GraphML or other XML", regexp.MustCompile(`^<(?:\?xml|!--|!DOCTYPE|graphml|gexf)`)},
	{"JSON", regexp.MustCompile(`^(?:\{\s*"|\[\s*[{"]|\[\s*\[.*,|[{\[]\s*\n)`)},
	{"Graphviz DOT", regexp.MustCompile(`^(?:strict\s+)?(?:di)?graph(?:\s+\w+|\s+".*")?\s*\{`)},
	{"GML", regexp.MustCompile(`^(?:(?:Creator|Version)\s.*\n\s*)*graph\s*\[`)},
	{"Pajek", regexp.MustCompile(`(?i)^\*(?:vertices|network)\s`)},
	{"TSPLIB", regexp.MustCompile(`^NAME\s*:.*\n\s*[A-Z_]+\s*:`)},
	{"SteinLib", regexp.MustCompile(`(?i)^33D32945 STP`)},
	{"NetworkX attribute", regexp.MustCompile(`^[^#\n]+ \{(?:'.*)?\}\n`)},
}

func unsupported(name, advice string) error {
	return fmt.Errorf("%s files are not supported; %s", name, advice)
}

func checkSignature(start []byte) error {
	for _, s := range signatures {
		if bytes.HasPrefix(start, []byte(s.prefix)) {
			return unsupported(s.name, s.advice)
		}
	}
	return nil
}

func detectForeign(g *graphFile, start lineReader) func() error {
	refuse := func(err error) func() error {
		return func() error { return g.errorAt(start.number+1, err) }
	}
	text := start.text[skipSpace(start.text, 0):]
	for _, f := range foreignTexts {
		if f.pattern.MatchString(text) {
			return refuse(unsupported(f.name, adviceConvert))
		}
	}
	if strings.HasPrefix(text, "%") {
		return refuse(errPercent)
	}
	return nil
}
