package kmst

import (
	"unsafe"

	"github.com/kinetic-mst/kmst/internal/model"
)

// Name identifies an edge by its two vertices, in either order, and an optional
// key that tells parallel edges apart. Vertex names are non-empty UTF-8. Records
// give the vertices in the order in which they were first written.
type Name struct{ U, V, Key string }

// Edge weighs W + Slope·t at time t. Both numbers must be finite. An edge from
// a vertex to itself is held, and never enters the forest.
type Edge struct {
	U, V, Key string
	W, Slope  float64
}

// Name is the name of e.
func (e Edge) Name() Name { return Name{e.U, e.V, e.Key} }

func (e Edge) internal() model.Edge {
	return model.Edge{Name: model.Name(e.Name()), W: e.W, Slope: e.Slope}
}

// Op is an operation for [Graph.Apply] or [Graph.Stream]. An update gives a
// [Change] if it alters which edges are in the forest.
type Op struct{ op model.Op }

// internalOps is the same memory under another type. A copy of a long batch would cost more than staging it.
func internalOps(ops []Op) []model.Op {
	const _ = unsafe.Sizeof(model.Op{}) - unsafe.Sizeof(Op{}) // does not compile if Op gains a field
	return unsafe.Slice((*model.Op)(unsafe.Pointer(unsafe.SliceData(ops))), len(ops))
}

// Edge is the edge that an operation names, with any numbers that it was given.
// The vertex of an [AddVertex] or a [DeleteVertex] is in U.
func (o Op) Edge() Edge { return *publicEdge(&o.op.Edge) }

func opOn(kind model.OpKind, n Name) Op {
	return Op{model.Op{Kind: kind, Edge: model.Edge{Name: model.Name(n)}}}
}

// Add inserts an edge, and its vertices if they are new. It fails with
// [ErrEdgeExists] if there is one of that name.
func Add(e Edge) Op { return Op{model.Op{Kind: model.OpAdd, Edge: e.internal()}} }

// Set changes the numbers of an edge, which keeps its age, or inserts it.
func Set(e Edge) Op { return Op{model.Op{Kind: model.OpSet, Edge: e.internal()}} }

// Delete removes an edge, or fails with [ErrNoEdge]. Its vertices remain.
func Delete(n Name) Op { return opOn(model.OpDelete, n) }

// AddVertex adds a vertex if it is absent.
func AddVertex(name string) Op { return opOn(model.OpAddVertex, Name{U: name}) }

// DeleteVertex removes a vertex with its edges, or fails with [ErrNoVertex].
func DeleteVertex(name string) Op { return opOn(model.OpDeleteVertex, Name{U: name}) }

// AdvanceTo moves the clock to t, and gives a [Swap] for each time up to and
// including t at which the forest changes. With +Inf, the clock stops at the
// last swap. It fails with [ErrPast] if t is before the present.
func AdvanceTo(t float64) Op { return Op{model.Op{Kind: model.OpAdvance, T: t}} }

// AskTotal gives a [Total].
func AskTotal() Op { return opOn(model.OpWeight, Name{}) }

// AskForest gives a [Forest].
func AskForest() Op { return opOn(model.OpForest, Name{}) }

// AskNext gives a [Next].
func AskNext() Op { return opOn(model.OpNext, Name{}) }

// AskBottleneck gives a [Bottleneck], or fails with [ErrNoVertex].
func AskBottleneck(u, v string) Op { return opOn(model.OpBottleneck, Name{U: u, V: v}) }
