package kmst_test

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst"
)

// runAll returns the records of a run, and the error that ended it.
func runAll(t *testing.T, g *kmst.Graph, ops string, opts kmst.RunOptions) (records []kmst.Record, last error) {
	t.Helper()
	for record, err := range g.Run(t.Context(), strings.NewReader(ops), "ops", opts) {
		if last != nil {
			t.Fatalf("the run went on after %v", last)
		}
		last = err
		if err == nil {
			records = append(records, record)
		}
	}
	return records, last
}

func TestRunStopsAtABadLine(t *testing.T) {
	for _, bad := range []string{"del a z", "add a"} {
		g := open(t, nil, kmst.Options{})
		records, err := runAll(t, g, "# roads\nadd a b 1\n"+bad+"\nadd b c 1\n", kmst.RunOptions{})
		if placed, ok := errors.AsType[*kmst.ParseError](err); !ok || placed.File != "ops" || placed.Line != 3 {
			t.Errorf("%s: got %v, want an error at ops:3", bad, err)
		}
		if len(records) != 1 || records[0].(kmst.Change).Op != 2 || summary(t, g).Edges != 1 {
			t.Errorf("%s: got %+v and %+v, want only the edge of line 2", bad, records, summary(t, g))
		}
	}
}

func TestRunEndsWithTheErrorOfAFunction(t *testing.T) {
	enough := errors.New("enough")
	for name, opts := range map[string]kmst.RunOptions{
		"BadLine":  {BadLine: func(*kmst.ParseError) error { return enough }},
		"Answered": {BadLine: func(*kmst.ParseError) error { return nil }, Answered: func(int) error { return enough }},
	} {
		g := open(t, nil, kmst.Options{})
		if _, err := runAll(t, g, "add a\nadd a b 1\n", opts); !errors.Is(err, enough) || summary(t, g).Edges != 0 {
			t.Errorf("%s: got %v and %+v", name, err, summary(t, g))
		}
	}
}

func TestRunRefusesBadOptions(t *testing.T) {
	for _, opts := range []kmst.RunOptions{
		{Format: "csv"}, {Expire: -1}, {Expire: math.NaN()}, {Text: kmst.ReadOptions{Decimal: "dot"}}, {Text: kmst.ReadOptions{SkipLines: -1}},
	} {
		if _, err := runAll(t, open(t, nil, kmst.Options{}), "weight\n", opts); !errors.Is(err, kmst.ErrInvalid) {
			t.Errorf("%+v: got %v, want ErrInvalid", opts, err)
		}
	}
}

func TestRunCanBeLeft(t *testing.T) {
	g := open(t, nil, kmst.Options{Batch: 1})
	for _, err := range g.Run(t.Context(), strings.NewReader("add a b 1\nadd b c 1\nadd c d 1\n"), "ops", kmst.RunOptions{}) {
		if err != nil {
			t.Error(err)
		}
		break
	}
	if edges := summary(t, g).Edges; edges != 1 {
		t.Errorf("the graph has %d edges, want 1", edges)
	}
}

// Each line is written only when the one before has been answered, so a run that waited for more would never end.
func TestRunAnswersBeforeItWaits(t *testing.T) {
	const lines = 5
	r, w := io.Pipe()
	answered := make(chan int, 2*lines)
	go func() {
		defer w.Close()
		for i := range lines {
			fmt.Fprintf(w, "add hub %d 1\n", i)
			<-answered
		}
	}()
	changes := 0
	opts := kmst.RunOptions{Answered: func(operations int) error {
		answered <- operations
		if operations != changes {
			return fmt.Errorf("%d operations count as answered after %d changes", operations, changes)
		}
		return nil
	}}
	for _, err := range open(t, nil, kmst.Options{}).Run(t.Context(), r, "pipe", opts) {
		if err != nil {
			t.Fatal(err)
		}
		changes++
	}
	if changes != lines {
		t.Errorf("got %d changes, want %d", changes, lines)
	}
}

func TestRunCountsTheSameIdleRowsWithASourceAndWithout(t *testing.T) {
	edges := []kmst.Edge{{U: "0", V: "1", W: 1}, {U: "1", V: "2", Key: "k", W: 1}}
	for _, source := range []*kmst.Source{nil, kmst.FromEdges(slices.Values(edges))} {
		var warnings []string
		opts := kmst.RunOptions{Format: "dyngraphlab", Source: source}
		opts.Text.Warn = func(message string) { warnings = append(warnings, message) }
		g := open(t, edges, kmst.Options{})
		_, err := runAll(t, g, "# 3 3\n1 0 1\n1 1 2\n0 0 2\n", opts)
		want := []string{"ops: 1 insertion of an edge that was present and 1 deletion of an edge that was absent left the graph as it was"}
		if err != nil || !slices.Equal(warnings, want) || summary(t, g).Edges != 3 {
			t.Errorf("source %v: got %v, %q and %+v", source != nil, err, warnings, summary(t, g))
		}
	}
}
