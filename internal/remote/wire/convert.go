// Package wire is the client API of a deployment: the code generated from
// messages/api.proto, its limits, and its translation to and from the model.
package wire

import (
	"errors"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

// FromOp translates an operation.
func FromOp(op *model.Op) *Op {
	var kind isOp_Kind
	switch op.Kind {
	case model.OpAdd:
		kind = &Op_Add{FromEdge(op.Edge)}
	case model.OpSet:
		kind = &Op_Set{FromEdge(op.Edge)}
	case model.OpDelete:
		kind = &Op_Del{&Name{U: op.U, V: op.V, Key: op.Key}}
	case model.OpAddVertex:
		kind = &Op_Vertex{op.U}
	case model.OpDeleteVertex:
		kind = &Op_Delvertex{op.U}
	case model.OpAdvance:
		kind = &Op_Advance{op.T}
	case model.OpWeight:
		kind = &Op_Weight{}
	case model.OpForest:
		kind = &Op_Forest{}
	case model.OpNext:
		kind = &Op_Next{}
	case model.OpBottleneck:
		kind = &Op_Bottleneck{&Name{U: op.U, V: op.V}}
	}
	return &Op{Kind: kind}
}

// Model translates an operation. One without a kind has none.
func (op *Op) Model() model.Op {
	on := func(kind model.OpKind, n model.Name) model.Op { return model.Op{Kind: kind, Edge: model.Edge{Name: n}} }
	switch k := op.GetKind().(type) {
	case *Op_Add:
		return model.Op{Kind: model.OpAdd, Edge: k.Add.model()}
	case *Op_Set:
		return model.Op{Kind: model.OpSet, Edge: k.Set.model()}
	case *Op_Del:
		return on(model.OpDelete, k.Del.model())
	case *Op_Vertex:
		return on(model.OpAddVertex, model.Name{U: k.Vertex})
	case *Op_Delvertex:
		return on(model.OpDeleteVertex, model.Name{U: k.Delvertex})
	case *Op_Advance:
		return model.Op{Kind: model.OpAdvance, T: k.Advance}
	case *Op_Weight:
		return model.Op{Kind: model.OpWeight}
	case *Op_Forest:
		return model.Op{Kind: model.OpForest}
	case *Op_Next:
		return model.Op{Kind: model.OpNext}
	case *Op_Bottleneck:
		return on(model.OpBottleneck, k.Bottleneck.model())
	}
	return model.Op{}
}

// FromEdge translates an edge.
func FromEdge(e model.Edge) *Edge { return &Edge{U: e.U, V: e.V, Key: e.Key, W: e.W, Slope: e.Slope} }

func (e *Edge) model() model.Edge {
	return model.Edge{Name: model.Name{U: e.GetU(), V: e.GetV(), Key: e.GetKey()}, W: e.GetW(), Slope: e.GetSlope()}
}

func fromName(n model.Name) *Name { return &Name{U: n.U, V: n.V, Key: n.Key} }

func (n *Name) model() model.Name { return model.Name{U: n.GetU(), V: n.GetV(), Key: n.GetKey()} }

func mapped[A, B any](list []A, f func(A) B) []B {
	if len(list) == 0 {
		return nil
	}
	result := make([]B, len(list))
	for i, a := range list {
		result[i] = f(a)
	}
	return result
}

// FromRecord translates a record. The two sets of kinds have the same numbers.
func FromRecord(r *model.Record) *Record {
	return &Record{
		Type: Record_Type(r.Kind), Op: uint32(r.Op), T: r.T, Out: mapped(r.Out, fromName), In: mapped(r.In, fromName),
		Edges: mapped(r.Edges, FromEdge), Weight: r.Weight, Slope: r.Slope, Components: uint32(r.Components),
	}
}

// Model translates a record.
func (r *Record) Model() model.Record {
	return model.Record{
		Kind: model.RecordKind(r.Type), Op: int(r.Op), T: r.T, Out: mapped(r.Out, (*Name).model), In: mapped(r.In, (*Name).model),
		Edges: mapped(r.Edges, (*Edge).model), Weight: r.Weight, Slope: r.Slope, Components: int(r.Components),
	}
}

// Event reports whether the record is a swap or a change, rather than the answer to a query.
func (r *Record) Event() bool { return r.Type.event() }

var causes = map[Refusal_Cause]error{
	Refusal_CAUSE_EDGE_EXISTS: model.ErrEdgeExists,
	Refusal_CAUSE_NO_EDGE:     model.ErrNoEdge,
	Refusal_CAUSE_NO_VERTEX:   model.ErrNoVertex,
	Refusal_CAUSE_PAST:        model.ErrPast,
	Refusal_CAUSE_INVALID:     model.ErrInvalid,
}

// FromError returns the refusal that err is, or nil if it is another failure.
func FromError(err error) *Refusal {
	for cause, target := range causes {
		if errors.Is(err, target) {
			return &Refusal{Cause: cause, Message: err.Error()}
		}
	}
	return nil
}

// Err is the error that FromError was given, in its text and its cause.
func (r *Refusal) Err() error { return model.Because(causes[r.Cause], r.Message) }

// FromStats translates an engine's counts.
func FromStats(s *messages.Stats) *Stats {
	return &Stats{
		Windows: s.Windows, Clusters: s.Clusters, ClusterSize: s.ClusterSize, LargestCluster: s.LargestCluster,
		LargestKernel: s.LargestKernel, KernelBudget: s.KernelBudget, Messages: s.Messages,
		IntraClusterSwaps: s.IntraSwaps, DualClusterSwaps: s.DualSwaps, InterClusterSwaps: s.InterSwaps,
		MendedClusters: s.MendedClusters, Eras: s.Eras,
	}
}

// Model translates an engine's counts, and returns nil for none.
func (s *Stats) Model() *messages.Stats {
	if s == nil {
		return nil
	}
	return &messages.Stats{
		Windows: s.Windows, Clusters: s.Clusters, ClusterSize: s.ClusterSize, LargestCluster: s.LargestCluster,
		LargestKernel: s.LargestKernel, KernelBudget: s.KernelBudget, Messages: s.Messages,
		IntraSwaps: s.IntraClusterSwaps, DualSwaps: s.DualClusterSwaps, InterSwaps: s.InterClusterSwaps,
		MendedClusters: s.MendedClusters, Eras: s.Eras,
	}
}
