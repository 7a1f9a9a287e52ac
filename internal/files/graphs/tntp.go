package graphs

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/pattern"
	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// tntpStart matches metadata, or a ~ line above metadata or above a row ending in ";".
var tntpStart = pattern.New(`(?i)^\s*(?:(?:~.*\n\s*)*<(?:NUMBER OF \w+|FIRST THRU NODE|ORIGINAL HEADER|END OF METADATA)>|(?:~.*\n\s*)+\d+[ \t].*;[ \t]*\n)`)

// tntpColumns is the standard order, for a file without a header.
var tntpColumns = []string{"init_node", "term_node", "capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"}

// tntpMinCells reaches free_flow_time, the last column that every network has.
const tntpMinCells = 5

// tntp reads a network of the Transportation Networks collection.
type tntp struct {
	*graphFile
	nodes, links text.Count
	header       []string
	headerLine   int
	rows         int
	fields       []text.Field
	cells        []string
}

func (g *graphFile) readTNTP() error { return (&tntp{graphFile: g}).read() }

func (t *tntp) read() error {
	for {
		line, ok := t.Next()
		if !ok {
			break
		}
		var err error
		line = strings.TrimSpace(line)
		switch {
		case !text.HasFields(line):
		case line[0] == '<':
			err = t.ErrorHere(t.readMetadata(line))
		case line[0] == '~':
			t.readComment(line[1:])
		default:
			err = t.readRow(line)
		}
		if err != nil {
			return err
		}
	}
	if t.Err() != nil {
		return t.Err()
	}
	return t.finish()
}

func (t *tntp) readMetadata(line string) (err error) {
	tag, value, ok := strings.Cut(line[1:], ">")
	if !ok {
		return fmt.Errorf("no closing > in %s", text.Quote(line))
	}
	value, _, _ = strings.Cut(value, "~")
	value = strings.TrimSpace(value)
	if value == "-1" {
		return nil // a file of flows leaves its counts open in this way
	}
	switch tables.Fold(tag) {
	case "numberofnodes":
		t.nodes, err = text.ParseCount(value, t.Lines.Number())
	case "numberoflinks":
		t.links, err = text.ParseCount(value, t.Lines.Number())
	case "totalodflow":
		err = errors.New("this is a TNTP table of trips, not a network; use the _net file")
	}
	return err
}

// readComment keeps as the header the last comment above the rows that names both ends.
func (t *tntp) readComment(comment string) {
	if t.layout != nil {
		return
	}
	comment = strings.Trim(comment, "; \t")
	byTabs := slices.DeleteFunc(strings.Split(comment, "\t"), func(s string) bool { return strings.TrimSpace(s) == "" })
	for _, names := range [][]string{byTabs, strings.Fields(comment)} {
		// Prose such as "links from 1 to 24" has the words but does not start with them.
		if len(names) >= 2 && tables.NewHeader(names[:2]).UsualEnds().Complete() || len(byTabs) > 2 && t.namesEnds(names) {
			t.header, t.headerLine = names, t.Lines.Number()
			return
		}
	}
}

func (t *tntp) namesEnds(names []string) bool {
	h := tables.NewHeader(names)
	ends := h.UsualEnds()
	return ends.Complete() && !ends.VertexLike || h.Matches(t.Options.Source) != nil && h.Matches(t.Options.Target) != nil
}

func (t *tntp) setLayout() (err error) {
	weights := append([]string{"length"}, weightNames...)
	if t.header != nil {
		t.layout, err = namedLayout(tables.NewHeader(t.header), &t.Options, weights)
		return t.ErrorAt(t.headerLine, err)
	}
	t.layout, err = namedLayout(tables.NewHeader(tntpColumns), &t.Options, weights)
	if err != nil {
		return t.ErrorHere(err)
	}
	l := t.layout
	l.minCells = max(tntpMinCells, l.source+1, l.target+1, l.weight+1, l.slope+1)
	return nil
}

func (t *tntp) readRow(line string) (err error) {
	line, rest, _ := strings.Cut(line, ";")
	rest = strings.TrimSpace(rest)
	if text.HasFields(rest) && rest[0] != '~' {
		return t.ErrorHere(fmt.Errorf("text after the ; that ends the row: %s", text.Quote(rest)))
	}
	t.fields, err = text.SplitFields(t.fields, line)
	if err != nil || len(t.fields) == 0 {
		return t.ErrorHere(err)
	}
	if t.layout == nil {
		// A file of flows has its header without a ~.
		t.readComment(line)
		if t.headerLine == t.Lines.Number() {
			return nil
		}
		if err := t.setLayout(); err != nil {
			return err
		}
	}
	t.cells = text.AppendTexts(t.cells[:0], t.fields)
	t.rows++
	return t.addCells(t.cells, t.Lines.Number())
}

func (t *tntp) finish() error {
	if t.layout == nil {
		if err := t.setLayout(); err != nil {
			return err
		}
	}
	if err := t.layout.decimal.Finish(t.File, tables.Spaces); err != nil {
		return err
	}
	if used := t.sink.Vertices(); t.nodes.Line != 0 && used > t.nodes.N {
		t.Warn(t.nodes.Line, excessVertices(t.nodes.N, used))
	}
	t.checkRows(t.links, t.rows)
	return t.ErrorAt(t.nodes.Line, t.addIsolated(t.nodes.N, 1))
}
