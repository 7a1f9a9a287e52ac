package loading

import (
	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/model"
)

// PublicOp turns an operation from a reader or a workload into one for the Go API.
func PublicOp(op model.Op) kmst.Op {
	edge := kmst.Edge{U: op.U, V: op.V, Key: op.Key, W: op.W, Slope: op.Slope}
	switch op.Kind {
	case model.OpAdd:
		return kmst.Add(edge)
	case model.OpSet:
		return kmst.Set(edge)
	case model.OpDelete:
		return kmst.Delete(edge.Name())
	case model.OpAddVertex:
		return kmst.AddVertex(op.U)
	case model.OpDeleteVertex:
		return kmst.DeleteVertex(op.U)
	case model.OpAdvance:
		return kmst.AdvanceTo(op.T)
	case model.OpWeight:
		return kmst.AskTotal()
	case model.OpForest:
		return kmst.AskForest()
	case model.OpNext:
		return kmst.AskNext()
	case model.OpBottleneck:
		return kmst.AskBottleneck(op.U, op.V)
	}
	return kmst.Op{} // which a graph refuses as no operation
}
