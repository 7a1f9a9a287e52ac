package graph

import (
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

// mirror turns an engine's minimum into the graph's maximum: the engine sees every
// weight and slope negated, which is exact, and ages as they are.
func (g *Graph) mirror(list *messages.Edges) *messages.Edges {
	if !g.settings.Maximum || list == nil {
		return list
	}
	return &messages.Edges{U: list.U, V: list.V, Id: list.Id, W: negated(list.W), Slope: negated(list.Slope)}
}

func negated(numbers []float64) []float64 {
	result := make([]float64, len(numbers))
	for i, x := range numbers {
		result[i] = model.Unsigned(-x)
	}
	return result
}

func (g *Graph) mirrorRequest(request *messages.Request) {
	switch r := request.Kind.(type) {
	case *messages.Request_Span:
		r.Span = g.mirror(r.Span)
	case *messages.Request_Merge:
		r.Merge = g.mirror(r.Merge)
	case *messages.Request_Fill:
		r.Fill = g.mirror(r.Fill)
	case *messages.Request_Window:
		r.Window.Edges = g.mirror(r.Window.Edges)
	}
}

// compared is a line as the engine has it.
func (g *Graph) compared(l exact.Line) exact.Line {
	if g.settings.Maximum {
		l.W, l.Slope = model.Unsigned(-l.W), model.Unsigned(-l.Slope)
	}
	return l
}
