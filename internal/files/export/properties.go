package export

import (
	"math"
	"strconv"

	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// property is a value that every edge is saved with: a number, or else its key.
type property struct {
	name   string
	number func(*model.Edge) float64 // nil for the key
}

func (p property) isKey() bool { return p.number == nil }

// isBlank reports whether the text of the property is empty for an edge.
func (p property) isBlank(e *model.Edge) bool {
	if p.isKey() {
		return e.Key == ""
	}
	return !model.Finite(p.number(e))
}

// properties leaves out those that would say nothing.
func (f *Forest) properties() []property {
	sloped, keyed := false, false
	for i := range f.Edges {
		sloped = sloped || f.Edges[i].Slope != 0
		keyed = keyed || f.Edges[i].Key != ""
	}
	list := []property{{"weight", func(e *model.Edge) float64 { return e.W }}}
	if sloped {
		list = append(list, property{"slope", func(e *model.Edge) float64 { return e.Slope }})
	}
	if sloped && f.T != 0 {
		list = append(list, property{"weight_at_t", f.weightNow})
	}
	if keyed {
		list = append(list, property{name: "key"})
	}
	return list
}

func (f *Forest) weightNow(e *model.Edge) float64 { return math.FMA(e.Slope, f.T, e.W) }

// appendNumber appends the shortest text that reads back as x, or nothing
// beyond the range of float64. No format needs to quote or escape that text.
func appendNumber(dst []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case !model.Finite(x):
		return dst
	case size >= 1e-4 && size < 1e15:
		return text.AppendShortest(dst, x)
	}
	return strconv.AppendFloat(dst, model.Unsigned(x), 'g', -1, 64)
}
