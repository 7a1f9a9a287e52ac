package manual

import (
	"flag"
	"fmt"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

var (
	codeSpan = regexp.MustCompile("`[^`]*`")
	// linkTarget matches only the end of a link, because its text may start on an earlier line.
	linkTarget  = regexp.MustCompile(`\]\(([^)\s]+)\)`)
	heading     = regexp.MustCompile(`^#+ +(.*)`)
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
)

var pagesFolder = flag.String("pages", root, "check the links of the pages in this `folder`, such as an unpacked release")

func TestLinksResolve(t *testing.T) {
	repository := os.DirFS(*pagesFolder)
	pages := markdownFiles(t, repository)
	if !slices.Contains(pages, "docs/tutorial.md") {
		t.Fatalf("the tutorial is not among the pages found: %q", pages)
	}
	for _, name := range pages {
		for _, problem := range brokenLinks(t, repository, name) {
			t.Error(problem)
		}
	}
}

func TestBrokenLinksAreFound(t *testing.T) {
	files := fstest.MapFS{
		"docs/b.md": {Data: []byte("# What-if, `again`?\n# Twice\n# Twice\n```sh\n# comment\n```\n")},
		"docs/a.md": {Data: []byte(`# Top
[good](#top) [good](b.md#what-if-again) [good](b.md#twice-1) [good](../docs) [good](https://example.com/#x)
[no file](c.md) and [no heading](#bottom)
[a comment is no heading](b.md#comment), and ` + "`[code](is no link)` `f[i](x)`")},
	}
	want := []string{
		"docs/a.md:3: the link to c.md is broken",
		"docs/a.md:3: the link to #bottom is broken",
		"docs/a.md:4: the link to b.md#comment is broken",
	}
	if got := brokenLinks(t, files, "docs/a.md"); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// markdownFiles lists the pages. It leaves out hidden directories, and dist, where an unpacked
// release holds a copy of the manual, which release/check looks after.
func markdownFiles(t *testing.T, files fs.FS) (names []string) {
	t.Helper()
	must(t, fs.WalkDir(files, ".", func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && name != "." && (name == "dist" || strings.HasPrefix(entry.Name(), ".")):
			return fs.SkipDir
		case path.Ext(name) == ".md":
			names = append(names, name)
		}
		return nil
	}))
	return names
}

// brokenLinks describes each relative link of a page whose file or heading does not exist.
func brokenLinks(t *testing.T, files fs.FS, name string) (problems []string) {
	t.Helper()
	text, err := fs.ReadFile(files, name)
	must(t, err)
	for _, l := range parsePage(string(text)).prose {
		for _, match := range linkTarget.FindAllStringSubmatch(codeSpan.ReplaceAllString(l.text, ""), -1) {
			target := match[1]
			if !strings.Contains(target, "://") && !resolves(files, name, target) {
				problems = append(problems, fmt.Sprintf("%s:%d: the link to %s is broken", name, l.number, target))
			}
		}
	}
	return problems
}

// resolves reports whether a link on the page from leads to a file, and to a heading in it if it names one.
func resolves(files fs.FS, from, target string) bool {
	relative, anchor, hasAnchor := strings.Cut(target, "#")
	name := from
	if relative != "" {
		name = path.Join(path.Dir(from), relative)
	}
	if !hasAnchor {
		_, err := fs.Stat(files, name)
		return err == nil
	}
	text, err := fs.ReadFile(files, name)
	return err == nil && slices.Contains(anchors(parsePage(string(text))), anchor)
}

// anchors names a page's headings as GitHub does: in lower case, without punctuation, with
// dashes for spaces, and with a number after a name that has been used before.
func anchors(p page) (names []string) {
	uses := map[string]int{}
	for _, l := range p.prose {
		match := heading.FindStringSubmatch(l.text)
		if match == nil {
			continue
		}
		name := strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-")
		if uses[name] == 0 {
			names = append(names, name)
		} else {
			names = append(names, fmt.Sprintf("%s-%d", name, uses[name]))
		}
		uses[name]++
	}
	return names
}
