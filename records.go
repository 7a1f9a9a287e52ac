package kmst

import (
	"fmt"
	"unsafe"

	"github.com/kinetic-mst/kmst/internal/model"
)

// Record is a [Swap], [Change], [Total], [Forest], [Next] or [Bottleneck]. Its
// Op is the index, in its batch, of the operation that gave it, or from
// [Graph.Run] that operation's line. Its lists are in order of age and belong to the caller.
type Record interface{ record() }

// Swap is a change of the forest that time alone brings about.
type Swap struct {
	Op int
	// T is the first float64 time at which the forest differs.
	T       float64
	Out, In []Name
	// Weight is the total after the swap, as in [Total].
	Weight float64
}

// Change is a change of the forest that an update brings about.
type Change struct {
	Op      int
	T       float64
	Out, In []Name
	// Weight is the total after the change, as in [Total].
	Weight float64
}

// Total is the weight of the forest.
type Total struct {
	Op int
	T  float64
	// Weight is math.FMA(Slope, T, W), where Slope and W are the exact sums over
	// the forest, each rounded once. It is not finite if any of them is beyond float64.
	Weight, Slope float64
	Components    int
}

// Forest lists the forest.
type Forest struct {
	Op    int
	T     float64
	Edges []Edge
}

// Next is the swap that comes next if no update does.
type Next struct {
	Op int
	// Found is false if the forest will never change.
	Found   bool
	T       float64
	Out, In []Name
}

// Bottleneck is the heaviest edge on the forest's path between two vertices.
type Bottleneck struct {
	Op int
	// Found is false if there is no path, or it has no edge.
	Found  bool
	Edge   Name
	Weight float64
}

func (Swap) record()       {}
func (Change) record()     {}
func (Total) record()      {}
func (Forest) record()     {}
func (Next) record()       {}
func (Bottleneck) record() {}

func publicRecord(r *model.Record) Record {
	out, in := publicNames(r.Out), publicNames(r.In)
	switch r.Kind {
	case model.RecordSwap:
		return Swap{Op: r.Op, T: r.T, Out: out, In: in, Weight: r.Weight}
	case model.RecordChange:
		return Change{Op: r.Op, T: r.T, Out: out, In: in, Weight: r.Weight}
	case model.RecordWeight:
		return Total{Op: r.Op, T: r.T, Weight: r.Weight, Slope: r.Slope, Components: r.Components}
	case model.RecordForest:
		return Forest{Op: r.Op, T: r.T, Edges: asPublic(r.Edges)}
	case model.RecordNext:
		return Next{Op: r.Op, Found: in != nil, T: r.T, Out: out, In: in}
	case model.RecordBottleneck:
		if in == nil {
			return Bottleneck{Op: r.Op}
		}
		return Bottleneck{Op: r.Op, Found: true, Edge: in[0], Weight: r.Weight}
	}
	panic(fmt.Sprintf("kmst: a record of kind %d has no type", r.Kind))
}

func publicEdges(edges []model.Edge) []Edge { return append([]Edge{}, asPublic(edges)...) }

// asPublic is the reverse of internalEdges. It is for a list that nobody else keeps.
func asPublic(edges []model.Edge) []Edge {
	if len(edges) == 0 {
		return []Edge{}
	}
	return unsafe.Slice((*Edge)(unsafe.Pointer(&edges[0])), len(edges))
}

func publicNames(names []model.Name) []Name {
	if len(names) == 0 {
		return nil
	}
	public := make([]Name, len(names))
	for i, n := range names {
		public[i] = Name(n)
	}
	return public
}
