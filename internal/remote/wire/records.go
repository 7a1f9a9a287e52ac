package wire

import (
	"math"

	"google.golang.org/protobuf/encoding/protowire"

	"github.com/kinetic-mst/kmst/internal/model"
)

// The numbers of the other fields of a Record, and of those of a Name or an Edge.
const (
	opField, timeField, outField, inField, edgesField = 2, 3, 4, 5, 6
	weightField, slopeField, componentsField          = 7, 8, 9

	uField, vField, keyField, edgeWField, edgeSlopeField = 1, 2, 3, 4, 5
)

// AppendRecord adds a record to an encoded ApplyResponse. It writes the bytes that encoding
// FromRecord's result would, but allocates nothing, and a sweep has a record for every swap.
func AppendRecord(response []byte, r *model.Record) []byte {
	b, start := openMessage(response, recordsField)
	b = appendCount(b, typeField, uint32(r.Kind))
	b = appendCount(b, opField, uint32(r.Op))
	b = appendNumber(b, timeField, r.T)
	for _, name := range r.Out {
		b = appendEdge(b, outField, model.Edge{Name: name})
	}
	for _, name := range r.In {
		b = appendEdge(b, inField, model.Edge{Name: name})
	}
	for _, e := range r.Edges {
		b = appendEdge(b, edgesField, e)
	}
	b = appendNumber(b, weightField, r.Weight)
	b = appendNumber(b, slopeField, r.Slope)
	b = appendCount(b, componentsField, uint32(r.Components))
	return closeMessage(b, start)
}

// appendEdge also serves for a Name, which is an Edge without numbers.
func appendEdge(b []byte, field protowire.Number, e model.Edge) []byte {
	b, start := openMessage(b, field)
	b = appendString(b, uField, e.U)
	b = appendString(b, vField, e.V)
	b = appendString(b, keyField, e.Key)
	b = appendNumber(b, edgeWField, e.W)
	b = appendNumber(b, edgeSlopeField, e.Slope)
	return closeMessage(b, start)
}

// openMessage leaves one byte for the length of the message that begins at start.
func openMessage(b []byte, field protowire.Number) (_ []byte, start int) {
	b = append(protowire.AppendTag(b, field, protowire.BytesType), 0)
	return b, len(b)
}

// closeMessage writes that length, and moves the message along if it takes more than the one byte.
func closeMessage(b []byte, start int) []byte {
	length := len(b) - start
	if extra := protowire.SizeVarint(uint64(length)) - 1; extra > 0 {
		b = append(b, make([]byte, extra)...)
		copy(b[start+extra:], b[start:start+length])
	}
	protowire.AppendVarint(b[:start-1], uint64(length))
	return b
}

func appendCount(b []byte, field protowire.Number, n uint32) []byte {
	if n == 0 {
		return b
	}
	return protowire.AppendVarint(protowire.AppendTag(b, field, protowire.VarintType), uint64(n))
}

func appendNumber(b []byte, field protowire.Number, x float64) []byte {
	if math.Float64bits(x) == 0 {
		return b
	}
	return protowire.AppendFixed64(protowire.AppendTag(b, field, protowire.Fixed64Type), math.Float64bits(x))
}

func appendString(b []byte, field protowire.Number, text string) []byte {
	if text == "" {
		return b
	}
	return protowire.AppendString(protowire.AppendTag(b, field, protowire.BytesType), text)
}
