package graphs

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/pattern"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

var dimacsStart = pattern.New(`(?i)^(?:c(?:[ \t].*)?\n\s*)*p[ \t]+(?:(?:sp|edges?|col|max|min|asn|tw)[ \t]+\d+[ \t]+\d+\s|aux[ \t]+sp[ \t])`)

// dimacsProblem is the form of the edge lines under one kind of problem line.
type dimacsProblem struct {
	names       []string
	form        string
	letter      string // starts each edge line; "" for none
	least, most int    // fields after the letter, the last of more than two being the weight
}

var dimacsProblems = []dimacsProblem{
	{[]string{"sp", "max", "asn"}, "a U V W", "a", 3, 3},
	{[]string{"min"}, "a U V LOW CAPACITY COST", "a", 5, 5},
	{[]string{"edge", "edges", "col"}, "e U V [W]", "e", 2, 3},
	{[]string{"tw"}, "U V", "", 2, 2},
}

// dimacs reads the graphs of the DIMACS implementation challenges.
type dimacs struct {
	numbered
	problem dimacsProblem
}

func (g *graphFile) readDIMACS() error {
	d := dimacs{numbered: numbered{graphFile: g}}
	if err := g.eachLine(isDIMACSComment, d.readRow); err != nil {
		return err
	}
	if !d.declared() {
		return g.ErrorAt(0, errors.New("there is no problem line, such as: p sp VERTICES EDGES"))
	}
	// Some colouring instances count each edge in both directions.
	if d.problem.letter != "e" || d.edges.N != 2*d.rows {
		g.checkRows(d.edges, d.rows)
	}
	return d.addUnused()
}

func isDIMACSComment(line string) bool { return line == "" || line[0]|0x20 == 'c' || line[0] == '#' }

func (d *dimacs) readRow(fields []text.Field) error {
	p, letter, rest := &d.problem, strings.ToLower(fields[0].Text), fields[1:]
	switch {
	case letter == "p":
		return d.readProblem(fields)
	case !d.declared():
		return errors.New("the first line that is no comment must be the problem line, such as: p sp VERTICES EDGES")
	case letter == "n" || letter == "v" || letter == "d" || letter == "x":
		return nil // about vertices, or how the instance was made
	case p.letter == "":
		rest = fields
	case letter != p.letter:
		return fmt.Errorf("a line starts with %s; the form is: %s", text.Quote(fields[0].Text), p.form)
	}
	if len(rest) < p.least || len(rest) > p.most {
		return text.WrongForm(len(fields), p.form)
	}
	return d.addEdge(rest[0].Text, rest[1].Text, rest[max(2, len(rest)-1):])
}

func (d *dimacs) readProblem(fields []text.Field) error {
	switch {
	case d.declared():
		return fmt.Errorf("a second problem line; the first is line %d", d.vertices.Line)
	case len(fields) > 1 && fields[1].Text == "aux":
		return errors.New("this DIMACS file holds coordinates or queries, not a graph; use the .gr file")
	case len(fields) != 4:
		return text.WrongForm(len(fields), "p PROBLEM VERTICES EDGES")
	}
	var known []string
	for _, problem := range dimacsProblems {
		if slices.Contains(problem.names, strings.ToLower(fields[1].Text)) {
			d.problem = problem
			return d.declare(fields[2], fields[3])
		}
		known = append(known, problem.names...)
	}
	return fmt.Errorf("the problem %s is none of %s", text.Quote(fields[1].Text), strings.Join(known, ", "))
}
