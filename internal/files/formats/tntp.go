package formats

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// tntpStart matches metadata, or a ~ line above metadata or above a row ending in ";".
var tntpStart = regexp.MustCompile(`(?i)^\s*(?:(?:~.*\n\s*)*<(?:NUMBER OF \w+|FIRST THRU NODE|ORIGINAL HEADER|END OF METADATA)>|(?:~.*\n\s*)+\d+[ \t].*;[ \t]*\n)`)

// tntpColumns is the standard order, for a file without a header.
var tntpColumns = []string{"init_node", "term_node", "capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"}

// tntpMinCells reaches free_flow_time, the last column that every network has.
const tntpMinCells = 5

// tntp reads a network of the Transportation Networks collection.
type tntp struct {
	*graphFile
	nodes, links count
	header       []string
	headerLine   int
	rows         int
	fields       []field
	cells        []string
}

func (t *tntp) read() error {
	for {
		line, ok := t.next()
		if !ok {
			break
		}
		var err error
		switch line = strings.TrimSpace(line); {
		case !hasFields(line):
		case line[0] == '<':
			err = t.errorHere(t.readMetadata(line))
		case line[0] == '~':
			t.readComment(line[1:])
		default:
			err = t.readRow(line)
		}
		if err != nil {
			return err
		}
	}
	if t.err != nil {
		return t.err
	}
	return t.finish()
}

func (t *tntp) readMetadata(line string) (err error) {
	tag, value, ok := strings.Cut(line[1:], ">")
	if !ok {
		return fmt.Errorf("no closing > in %s", show(line))
	}
	value, _, _ = strings.Cut(value, "~")
	switch value = strings.TrimSpace(value); fold(tag) {
	case "numberofnodes":
		t.nodes, err = parseCount(value, t.lines.number)
	case "numberoflinks":
		t.links, err = parseCount(value, t.lines.number)
	case "totalodflow":
		err = errors.New("this is a TNTP table of trips, not a network; use the _net file")
	}
	return err
}

// readComment keeps as the header the last comment above the rows that names both ends.
func (t *tntp) readComment(text string) {
	if t.layout != nil {
		return
	}
	text = strings.Trim(text, "; \t")
	byTabs := slices.DeleteFunc(strings.Split(text, "\t"), func(s string) bool { return strings.TrimSpace(s) == "" })
	for _, names := range [][]string{byTabs, strings.Fields(text)} {
		// Prose such as "links from 1 to 24" has the words but does not start with them.
		if len(names) >= 2 && newHeader(names[:2]).usualEnds().complete() || len(byTabs) > 2 && t.namesEnds(names) {
			t.header, t.headerLine = names, t.lines.number
			return
		}
	}
}

func (t *tntp) namesEnds(names []string) bool {
	h := newHeader(names)
	ends := h.usualEnds()
	return ends.complete() && !ends.vertexLike || h.matches(t.opts.Source) != nil && h.matches(t.opts.Target) != nil
}

func (t *tntp) setLayout() (err error) {
	weights := append([]string{"length"}, weightNames...)
	if t.header != nil {
		t.layout, err = newHeader(t.header).layout(&t.opts, weights)
		return t.errorAt(t.headerLine, err)
	}
	if t.layout, err = newHeader(tntpColumns).layout(&t.opts, weights); err != nil {
		return t.errorHere(err)
	}
	l := t.layout
	l.minCells = max(tntpMinCells, l.source+1, l.target+1, l.weight+1, l.slope+1)
	return nil
}

func (t *tntp) readRow(line string) (err error) {
	line, rest, _ := strings.Cut(line, ";")
	if rest = strings.TrimSpace(rest); hasFields(rest) && rest[0] != '~' {
		return t.errorHere(fmt.Errorf("text after the ; that ends the row: %s", show(rest)))
	}
	if t.fields, err = splitFields(t.fields, line); err != nil || len(t.fields) == 0 {
		return t.errorHere(err)
	}
	if t.layout == nil {
		if err := t.setLayout(); err != nil {
			return err
		}
	}
	t.cells = appendTexts(t.cells[:0], t.fields)
	t.rows++
	return t.addCells(t.cells, t.lines.number)
}

func (t *tntp) finish() error {
	if t.layout == nil {
		if err := t.setLayout(); err != nil {
			return err
		}
	}
	if err := t.layout.decimal.finish(t.textFile, spaces); err != nil {
		return err
	}
	if used := t.sink.Vertices(); t.nodes.line != 0 && used > t.nodes.n {
		t.warn(t.nodes.line, excessVertices(t.nodes.n, used))
	}
	t.checkRows(t.links, t.rows)
	return t.errorAt(t.nodes.line, t.addIsolated(t.nodes.n, 1))
}
