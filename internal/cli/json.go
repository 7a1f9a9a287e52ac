package cli

import (
	"encoding/json"
	"strconv"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/model"
)

// jsonStyle writes JSON Lines. Records are few in kind and many in number, so it
// does without reflection.
type jsonStyle struct{}

// object is a JSON object that has been opened and has at least one field.
type object []byte

func newObject(dst []byte, kind string) object {
	return append(append(append(dst, `{"type":"`...), kind...), '"')
}

func (o object) key(name string) object { return append(append(append(o, `,"`...), name...), `":`...) }
func (o object) close() []byte          { return append(o, "}\n"...) }

func (o object) null(name string) object { return append(o.key(name), "null"...) }

func (o object) count(name string, n int) object { return strconv.AppendInt(o.key(name), int64(n), 10) }

func (o object) sequence(n uint64) object { return strconv.AppendUint(o.key("seq"), n, 10) }

func (o object) truth(name string, b bool) object { return strconv.AppendBool(o.key(name), b) }

func (o object) text(name, s string) object { return appendJSONString(o.key(name), s) }

func (o object) number(name string, x float64) object {
	if !model.Finite(x) {
		return o.null(name)
	}
	return appendFloat(o.key(name), x)
}

func (o object) edges(name string, n int, edge func(int) kmst.Name) object {
	o = append(o.key(name), '[')
	for i := range n {
		if i > 0 {
			o = append(o, ',')
		}
		o = appendJSONEdge(o, edge(i))
	}
	return append(o, ']')
}

func (o object) exchange(out, in []kmst.Name) object {
	return o.edges("out", len(out), func(i int) kmst.Name { return out[i] }).edges("in", len(in), func(i int) kmst.Name { return in[i] })
}

func appendJSONEdge(dst []byte, n kmst.Name) []byte {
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
	return newObject(dst, "start").number("t", s.T).count("vertices", s.Vertices).count("edges", s.Edges).
		count("components", s.Components).number("weight", s.Weight).close()
}

func (jsonStyle) end(dst []byte, s kmst.Summary) []byte {
	return newObject(dst, "end").number("t", s.T).count("swaps", s.Swaps).count("components", s.Components).number("weight", s.Weight).close()
}

func (jsonStyle) record(dst []byte, r kmst.Record, line int) []byte {
	switch r := r.(type) {
	case kmst.Swap:
		return newObject(dst, "swap").number("t", r.T).exchange(r.Out, r.In).number("weight", r.Weight).close()
	case kmst.Change:
		return newObject(dst, "change").count("line", line).number("t", r.T).exchange(r.Out, r.In).number("weight", r.Weight).close()
	case kmst.Total:
		return newObject(dst, "weight").number("t", r.T).number("weight", r.Weight).number("slope", r.Slope).count("components", r.Components).close()
	case kmst.Forest:
		return newObject(dst, "forest").number("t", r.T).edges("edges", len(r.Edges), func(i int) kmst.Name { return r.Edges[i].Name() }).close()
	case kmst.Next:
		if !r.Found {
			return newObject(dst, "next").null("t").exchange(nil, nil).close()
		}
		return newObject(dst, "next").number("t", r.T).exchange(r.Out, r.In).close()
	case kmst.Bottleneck:
		if !r.Found {
			return newObject(dst, "bottleneck").null("edge").null("weight").close()
		}
		return object(appendJSONEdge(newObject(dst, "bottleneck").key("edge"), r.Edge)).number("weight", r.Weight).close()
	}
	return dst
}

func (jsonStyle) event(dst []byte, e kmst.Event) []byte {
	switch r := e.Record.(type) {
	case kmst.Swap:
		return newObject(dst, "swap").sequence(e.Sequence).number("t", r.T).exchange(r.Out, r.In).number("weight", r.Weight).close()
	case kmst.Change:
		return newObject(dst, "change").sequence(e.Sequence).number("t", r.T).exchange(r.Out, r.In).number("weight", r.Weight).close()
	}
	return dst
}
