package graphs

import (
	"github.com/kinetic-mst/kmst/internal/files/doubts"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// amender stands before the sink, and applies the options that change or drop an edge once it
// is read. Without such options there is none, so that an ordinary row does not pay for them.
type amender struct {
	model.Sink
	file *graphFile
}

// amendEdges puts an amender before the sink, if the options need one.
func (g *graphFile) amendEdges() {
	if o := &g.Options; o.NumericNames || o.SkipInvalid || o.Weight == text.NoColumn || o.Slope == text.NoColumn {
		g.sink = amender{g.sink, g}
	}
}

func (a amender) Edge(e model.Edge) error {
	g, o := a.file, &a.file.Options
	if err := doubts.CheckNames(e.Name, o); err != nil && g.judged {
		return g.Reject(g.Lines.Number(), err)
	}
	e.U, e.V = a.name(e.U), a.name(e.V)
	if o.Weight == text.NoColumn {
		e.W = g.defaultWeight(e.Name)
	}
	if o.Slope == text.NoColumn {
		e.Slope = 0
	}
	return a.Sink.Edge(e)
}

func (a amender) Vertex(name string) error { return a.Sink.Vertex(a.name(name)) }

func (a amender) name(name string) string {
	if a.file.Options.NumericNames {
		return doubts.NumericName(name)
	}
	return name
}
