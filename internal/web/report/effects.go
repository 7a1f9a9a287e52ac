package report

import "github.com/kinetic-mst/kmst/internal/model"

// effect puts an item into a layer, or takes it out.
type effect struct {
	item  int32
	layer layer
	in    bool
}

type layer uint8

const (
	forestLayer layer = iota
	edgeLayer
	vertexLayer
	layers
)

// enter also adds the edge to the graph, since that of a stored graph is not known before.
func (h *History) enter(name model.Name) {
	h.effects = append(h.effects, effect{h.addEdge(h.edge(name)), forestLayer, true})
}

func (h *History) addEdge(number int32) int32 {
	if e := &h.edges[number]; !e.present {
		e.present, h.effects = true, append(h.effects, effect{number, edgeLayer, true})
		for _, end := range [...]int32{e.u, e.v} {
			v := &h.vertices[h.addVertex(end)]
			v.edges = append(v.edges, number)
		}
	}
	return number
}

func (h *History) deleteEdge(number int32) int32 {
	if e := &h.edges[number]; e.present {
		e.present, h.effects = false, append(h.effects, effect{number, edgeLayer, false})
	}
	return number
}

func (h *History) addVertex(number int32) int32 {
	if v := &h.vertices[number]; !v.present {
		v.present, h.effects = true, append(h.effects, effect{number, vertexLayer, true})
	}
	return number
}

func (h *History) deleteVertex(number int32) int32 {
	v := &h.vertices[number]
	for _, e := range v.edges {
		h.deleteEdge(e)
	}
	v.present, v.edges, h.effects = false, nil, append(h.effects, effect{number, vertexLayer, false})
	return number
}
