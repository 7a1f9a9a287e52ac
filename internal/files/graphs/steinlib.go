package graphs

import (
	"errors"
	"fmt"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/pattern"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// The files of the PACE challenge leave out the first line.
var steinLibStart = pattern.New(`(?i)^(?:33D32945 STP|SECTION[ \t]+(?:Graph|Comments?)[ \t]*\n\s*(?:Nodes|Name)\s)`)

// steinLib reads the section Graph, and passes over the terminals and every other section.
type steinLib struct {
	numbered
	inGraph bool
}

func (g *graphFile) readSteinLib() error {
	s := steinLib{numbered: numbered{graphFile: g}}
	if err := g.eachLine(s.isPassedOver, s.readLine); err != nil {
		return err
	}
	switch {
	case !s.declared():
		return g.ErrorAt(0, errors.New("there is no SECTION Graph with a line Nodes N"))
	case s.inGraph:
		return g.ErrorHere(errors.New("the file ends before the END of its SECTION Graph"))
	}
	g.checkRows(s.edges, s.rows)
	return s.addUnused()
}

// isPassedOver spares the other sections from being cut into fields, since they hold free text.
func (s *steinLib) isPassedOver(line string) bool {
	return !s.inGraph && !strings.EqualFold(text.VisiblePrefix(line), "section")
}

func (s *steinLib) readLine(fields []text.Field) (err error) {
	if len(fields) == 0 {
		return nil
	}
	switch keyword := strings.ToLower(fields[0].Text); {
	case keyword == "e" || keyword == "a":
		return s.readEdge(fields)
	case keyword == "section":
		s.inGraph = len(fields) == 2 && strings.EqualFold(fields[1].Text, "graph")
	case keyword == "end":
		s.inGraph = false
	case keyword == "nodes" && len(fields) == 2 && !s.declared():
		s.vertices, err = text.ParseCount(fields[1].Text, s.Lines.Number())
	case (keyword == "edges" || keyword == "arcs") && len(fields) == 2:
		s.edges, err = text.ParseCount(fields[1].Text, s.Lines.Number())
	default:
		err = fmt.Errorf("%s is out of place; the SECTION Graph has Nodes N, Edges M, and rows of E U V W", text.Quote(fields[0].Text))
	}
	return err
}

func (s *steinLib) readEdge(fields []text.Field) error {
	switch {
	case !s.declared():
		return errors.New("an edge comes before the line Nodes N")
	case len(fields) != 3 && len(fields) != 4:
		return text.WrongForm(len(fields), "E U V [W]")
	}
	return s.addEdge(fields[1].Text, fields[2].Text, fields[3:])
}
