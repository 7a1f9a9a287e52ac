package graphs

import (
	"fmt"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// slopeWatch stands before a sink until some edge has a slope. It serves [text.Caller.WantSlopes].
type slopeWatch struct {
	model.Sink
	file       *graphFile
	sawEdge    bool
	sawSlope   bool
	candidates []string // the columns without a role that have a number in the first row
}

// watchSlopes puts a watch before the file's sink. It returns nil if the options ask for none.
func (g *graphFile) watchSlopes() *slopeWatch {
	if !g.Options.Caller().WantSlopes {
		return nil
	}
	w := &slopeWatch{Sink: g.sink, file: g}
	g.sink = w
	return w
}

func (w *slopeWatch) Edge(e model.Edge) error {
	if e.Slope != 0 {
		w.sawSlope = true
		if w.file.sink == w {
			w.file.sink = w.Sink // The other edges need not pass through here.
		}
	}
	if !w.sawEdge {
		w.sawEdge = true
		w.candidates = w.file.layout.otherNumbers(w.file.row)
	}
	return w.Sink.Edge(e)
}

// report says so if there were edges, and none had a slope.
func (w *slopeWatch) report() {
	if w == nil || !w.sawEdge || w.sawSlope {
		return
	}
	advice := "give each edge a second number, as in U V W SLOPE, or in a column named slope"
	if w.candidates != nil {
		advice = fmt.Sprintf("choose a column of rates with --slope, or of weights at t = 1 with --end-weight (there are numbers in %s)", text.QuoteAll(w.candidates))
	}
	w.file.Note(0, "no edge has a slope, so the forest never changes; "+advice)
}

// otherNumbers names the columns without a role that have a number in a row. A
// nameless column cannot be chosen, and is left out. A nil layout has no columns.
func (l *layout) otherNumbers(cells []string) (names []string) {
	if l == nil {
		return nil
	}
	for i, name := range l.names[:min(len(l.names), len(cells))] {
		hasRole := i == l.source || i == l.target || i == l.weight || i == l.slope
		if !hasRole && i >= l.firstData && name != "" && text.LooksNumeric(strings.TrimSpace(cells[i])) {
			names = append(names, strings.Clone(name))
		}
	}
	return names
}
