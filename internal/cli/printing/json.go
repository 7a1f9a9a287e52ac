package printing

import (
	"encoding/json"
	"strconv"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/files/pieces"
	"github.com/kinetic-mst/kmst/internal/model"
)

// jsonStyle writes JSON Lines. Records are few in kind and many in number, so it
// does without reflection.
type jsonStyle struct{}

// Object is a JSON object that has been opened and has at least one field.
type Object []byte

// NewObject opens a record of a kind at the end of dst.
func NewObject(dst []byte, kind string) Object {
	return append(append(append(dst, `{"type":"`...), kind...), '"')
}

// Key begins a field, whose value the caller appends. The name must need no escaping.
func (o Object) Key(name string) Object { return append(append(append(o, `,"`...), name...), `":`...) }

// Close ends the object and its line.
func (o Object) Close() []byte { return append(o, "}\n"...) }

// Null adds a field without a value.
func (o Object) Null(name string) Object { return append(o.Key(name), "null"...) }

// Count adds an integer.
func (o Object) Count(name string, n int) Object { return strconv.AppendInt(o.Key(name), int64(n), 10) }

// Sequence adds the field seq, which numbers the events of a stored graph.
func (o Object) Sequence(n uint64) Object { return strconv.AppendUint(o.Key("seq"), n, 10) }

// Truth adds a boolean.
func (o Object) Truth(name string, b bool) Object { return strconv.AppendBool(o.Key(name), b) }

// Text adds a string.
func (o Object) Text(name, s string) Object { return appendJSONString(o.Key(name), s) }

// Number adds a number, which is null if it is not finite.
func (o Object) Number(name string, x float64) Object { return appendJSONNumber(o.Key(name), x) }

func appendJSONNumber(dst []byte, x float64) []byte {
	if !model.Finite(x) {
		return append(dst, "null"...)
	}
	return AppendFloat(dst, x)
}

// List adds a list of n values, which item appends by their indices. A long list is made
// on several processors, so item must be safe for concurrent use.
func (o Object) List(name string, n int, item pieces.Item) Object {
	o = pieces.Append(append(o.Key(name), '['), n, func(dst []byte, i int) []byte {
		if i > 0 {
			dst = append(dst, ',')
		}
		return item(dst, i)
	})
	return append(o, ']')
}

// Numbers adds a [Object.List] of numbers, with null for each that is not finite.
func (o Object) Numbers(name string, n int, number func(int) float64) Object {
	return o.List(name, n, func(dst []byte, i int) []byte { return appendJSONNumber(dst, number(i)) })
}

// Texts adds a list of strings.
func (o Object) Texts(name string, texts []string) Object {
	return o.List(name, len(texts), func(dst []byte, i int) []byte { return appendJSONString(dst, texts[i]) })
}

// Edges adds a list of n edges, which edge gives by their indices.
func (o Object) Edges(name string, n int, edge func(int) kmst.Name) Object {
	o = append(o.Key(name), '[')
	for i := range n {
		if i > 0 {
			o = append(o, ',')
		}
		o = AppendJSONEdge(o, edge(i))
	}
	return append(o, ']')
}

// Exchange adds the fields out and in: the edges that leave the forest, and those that enter.
func (o Object) Exchange(out, in []kmst.Name) Object {
	return o.Edges("out", len(out), func(i int) kmst.Name { return out[i] }).Edges("in", len(in), func(i int) kmst.Name { return in[i] })
}

// AppendJSONEdge appends an edge as a list of its ends and any key.
func AppendJSONEdge(dst []byte, n kmst.Name) []byte {
	dst = appendJSONString(append(dst, '['), n.U)
	dst = appendJSONString(append(dst, ','), n.V)
	if n.Key != "" {
		dst = appendJSONString(append(dst, ','), n.Key)
	}
	return append(dst, ']')
}

func appendJSONString(dst []byte, s string) []byte {
	for i := range len(s) {
		if c := s[i]; c < ' ' || c > '~' || c == '"' || c == '\\' {
			quoted, _ := json.Marshal(s) // a string cannot fail
			return append(dst, quoted...)
		}
	}
	return append(append(append(dst, '"'), s...), '"')
}

func (jsonStyle) start(dst []byte, s kmst.Summary) []byte {
	return NewObject(dst, "start").Number("t", s.T).Count("vertices", s.Vertices).Count("edges", s.Edges).
		Count("components", s.Components).Number("weight", s.Weight).Close()
}

func (jsonStyle) end(dst []byte, s kmst.Summary) []byte { return openEnd(dst, s).Close() }

func openEnd(dst []byte, s kmst.Summary) Object {
	return NewObject(dst, "end").Number("t", s.T).Count("swaps", s.Swaps).Count("components", s.Components).Number("weight", s.Weight)
}

func (jsonStyle) total(dst []byte, t kmst.Total) []byte {
	return NewObject(dst, "weight").Number("t", t.T).Number("weight", t.Weight).Number("slope", t.Slope).Count("components", t.Components).Close()
}

func (jsonStyle) record(dst []byte, r kmst.Record, line int) []byte {
	switch r := r.(type) {
	case kmst.Swap:
		return NewObject(dst, "swap").Number("t", r.T).Exchange(r.Out, r.In).Number("weight", r.Weight).Close()
	case kmst.Change:
		return NewObject(dst, "change").Count("line", line).Number("t", r.T).Exchange(r.Out, r.In).Number("weight", r.Weight).Close()
	case kmst.Forest:
		return AppendForestJSON(dst, r)
	case kmst.Next:
		if !r.Found {
			return NewObject(dst, "next").Null("t").Exchange(nil, nil).Close()
		}
		return NewObject(dst, "next").Number("t", r.T).Exchange(r.Out, r.In).Close()
	case kmst.Bottleneck:
		if !r.Found {
			return NewObject(dst, "bottleneck").Null("edge").Null("weight").Close()
		}
		return Object(AppendJSONEdge(NewObject(dst, "bottleneck").Key("edge"), r.Edge)).Number("weight", r.Weight).Close()
	}
	return dst
}

func (jsonStyle) event(dst []byte, e kmst.Event) []byte {
	switch r := e.Record.(type) {
	case kmst.Swap:
		return NewObject(dst, "swap").Sequence(e.Sequence).Number("t", r.T).Exchange(r.Out, r.In).Number("weight", r.Weight).Close()
	case kmst.Change:
		return NewObject(dst, "change").Sequence(e.Sequence).Number("t", r.T).Exchange(r.Out, r.In).Number("weight", r.Weight).Close()
	}
	return dst
}

// Weight is null without an edge.
func (o Object) Weight(name string, e *kmst.Edge, t float64) Object {
	if e == nil {
		return o.Null(name)
	}
	return o.Number(name, WeightAt(e, t))
}
