// Package manual tests the project's Markdown files. It runs the examples of the README, the
// tutorial and some other pages, and checks that every relative link leads somewhere.
package manual

import (
	"os"
	"strings"
	"testing"
)

// root is the top of the repository.
const root = "../../.."

// line is a line of a page, without its line end. The first line has the number 1.
type line struct {
	number int
	text   string
}

// block is a fenced block of code, without its fences.
type block struct {
	language string
	lines    []line
}

// page is a Markdown file. Each line but a fence is either in prose or in one of the blocks.
type page struct {
	prose  []line
	blocks []block
}

func parsePage(text string) page {
	var p page
	fenced := false
	for i, content := range strings.Split(text, "\n") {
		language, isFence := strings.CutPrefix(strings.TrimSpace(content), "```")
		switch {
		case isFence && fenced:
			fenced = false
		case isFence:
			fenced = true
			p.blocks = append(p.blocks, block{language: language})
		case fenced:
			open := &p.blocks[len(p.blocks)-1]
			open.lines = append(open.lines, line{i + 1, content})
		default:
			p.prose = append(p.prose, line{i + 1, content})
		}
	}
	return p
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	must(t, err)
	return string(text)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
