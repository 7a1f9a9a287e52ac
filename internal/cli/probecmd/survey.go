package probecmd

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
	"github.com/kinetic-mst/kmst/internal/files/intervals"
	"github.com/kinetic-mst/kmst/internal/files/positions"
	"github.com/kinetic-mst/kmst/internal/files/probes"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// unknown is an edge's weight or a point's position. Either value is a slice of numbers.
type unknown struct {
	name    kmst.Name // only U for a point
	certain bool      // it is never probed
	actual  []float64 // empty unless the file has it
	known   []float64 // the true value, once the file or a probe has given it
}

func (u unknown) isPoint() bool { return u.name.V == "" }

// words are U V [KEY], or NAME.
func (u unknown) words() []string {
	return slices.DeleteFunc([]string{u.name.U, u.name.V, u.name.Key}, func(word string) bool { return word == "" })
}

func (u unknown) text() string {
	if u.isPoint() {
		return string(text.AppendName(nil, u.name.U))
	}
	return printing.EdgeText(u.name)
}

// probeFunc gives the true value of an unknown, by its index.
type probeFunc func(ctx context.Context, i int) ([]float64, error)

// survey is a file of edges or of points, in the terms that probing them has in common.
type survey struct {
	unknowns []unknown
	points   bool
	numbers  int  // in a value
	optimum  *int // if it was asked for

	check    func(i int, value []float64) error
	question func(i int) string
	prove    func(context.Context, probeFunc) (kmst.Proof, error)
}

// add refuses a true value that cannot be.
func (s *survey) add(u unknown, file string, line int) error {
	if len(u.actual) > 0 {
		u.known = u.actual
	}
	s.unknowns = append(s.unknowns, u)
	if len(u.actual) > 0 {
		if err := s.check(len(s.unknowns)-1, u.actual); err != nil {
			return &text.Error{File: file, Line: line, Err: err}
		}
	}
	return nil
}

func edgeSurvey(ctx context.Context, rows []intervals.Interval, file string, optimum bool) (*survey, error) {
	edges, weights := make([]kmst.Interval, len(rows)), make([]float64, len(rows))
	s := &survey{
		numbers: 1,
		check:   func(i int, value []float64) error { return edges[i].Check(value[0]) },
		question: func(i int) string {
			e := edges[i]
			return fmt.Sprintf("Weight of %s, between %s and %s?", printing.EdgeText(e.Name()), printing.AppendFloat(nil, e.Low), printing.AppendFloat(nil, e.High))
		},
		prove: func(ctx context.Context, probe probeFunc) (kmst.Proof, error) {
			return kmst.ProveEdges(ctx, edges, func(ctx context.Context, i int) (float64, error) {
				value, err := probe(ctx, i)
				if err != nil {
					return 0, err
				}
				return value[0], nil
			})
		},
	}
	for i, r := range rows {
		edges[i], weights[i] = kmst.Interval{U: r.U, V: r.V, Key: r.Key, Low: r.Low, High: r.High}, r.Low
		u := unknown{name: edges[i].Name(), certain: r.Low == r.High, actual: r.Actual}
		if u.certain {
			u.known = []float64{r.Low}
		}
		if err := s.add(u, file, r.Line); err != nil {
			return nil, err
		}
		if len(r.Actual) > 0 {
			weights[i] = r.Actual[0]
		} else if optimum && r.Low != r.High {
			return nil, &text.Error{File: file, Line: r.Line, Err: errors.New("--optimum needs every true weight, and this row has no ACTUAL")}
		}
	}
	if !optimum {
		return s, nil
	}
	fewest, err := kmst.FewestProbes(ctx, edges, weights)
	s.optimum = &fewest
	return s, err
}

func pointSurvey(rows []positions.Area, file string) (*survey, error) {
	areas := make([]kmst.Area, len(rows))
	s := &survey{
		points: true,
		check:  func(i int, value []float64) error { return areas[i].Check(positionOf(value)) },
		question: func(i int) string {
			r := rows[i]
			return fmt.Sprintf("Position of %s, within %s of %s?", text.AppendName(nil, r.Name), printing.AppendFloat(nil, r.Radius), appendNumbers(nil, r.Center, ' '))
		},
		prove: func(ctx context.Context, probe probeFunc) (kmst.Proof, error) {
			return kmst.ProvePoints(ctx, areas, func(ctx context.Context, i int) (kmst.Position, error) {
				value, err := probe(ctx, i)
				return positionOf(value), err
			})
		},
	}
	for i, r := range rows {
		areas[i], s.numbers = kmst.Area{Name: r.Name, Center: positionOf(r.Center), Radius: r.Radius}, len(r.Center)
		u := unknown{name: kmst.Name{U: r.Name}, certain: r.Radius == 0, actual: r.Actual}
		if u.certain {
			u.known = r.Center
		}
		if err := s.add(u, file, r.Line); err != nil {
			return nil, err
		}
	}
	return s, nil
}

func positionOf(value []float64) kmst.Position {
	var p [3]float64
	copy(p[:], value)
	return kmst.Position{X: p[0], Y: p[1], Z: p[2]}
}

// match gives saved answers to their unknowns, whatever the order of the rows and of an edge's ends.
func (s *survey) match(answers []probes.Saved, journal string) (map[int][]float64, error) {
	unordered := func(n model.Name) model.Name { return model.Name{U: max(n.U, n.V), V: min(n.U, n.V), Key: n.Key} }
	indices, values := map[model.Name]int{}, map[int][]float64{}
	for i, u := range s.unknowns {
		indices[unordered(model.Name(u.name))] = i
	}
	for _, a := range answers {
		var err error
		switch i, found := indices[unordered(a.Name)]; {
		case !found:
			err = fmt.Errorf("%s is not in it", unknown{name: kmst.Name(a.Name)}.text())
		case len(a.Value) != s.numbers:
			err = fmt.Errorf("its points have %d coordinates", s.numbers)
		case values[i] != nil && !slices.Equal(values[i], a.Value):
			err = fmt.Errorf("an earlier line has another answer for %s", s.unknowns[i].text())
		default:
			values[i], err = a.Value, s.check(i, a.Value)
		}
		if err != nil {
			return nil, &text.Error{File: journal, Line: a.Line,
				Err: fmt.Errorf("this saved answer does not fit the graph: %w; delete the line, or the journal to start afresh", err)}
		}
	}
	return values, nil
}
