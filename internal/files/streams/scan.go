package streams

import (
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// scanOp is a short cut for the commonest operations: a verb alone, or a verb and an edge that
// [text.ScanEdge] can read. It sets op, which must be zero, from the start of s, and returns how many
// bytes it has read. Unless it reports true and the line ends there, the line must be parsed in full.
func scanOp(op *model.Op, s string) (size int, ok bool) {
	v := verbNamed(text.VisiblePrefix(s))
	if v == nil {
		return 0, false
	}
	op.Kind = v.kind
	size = len(v.word)
	if v.names != 2 || size == len(s) || s[size] != ' ' {
		return size, v.names == 0 && v.minNumbers == 0
	}
	fields, edgeSize := text.ScanEdge(&op.Edge, s[size+1:])
	size += 1 + edgeSize
	if v.keyed {
		key, keySize := text.ScanKey(s[size:])
		op.Key = key
		size += keySize
	}
	numbers := fields - v.names
	return size, v.minNumbers <= numbers && numbers <= v.maxNumbers
}
