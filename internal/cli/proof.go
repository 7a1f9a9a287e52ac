package cli

import (
	"fmt"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// proofStyle appends the records of kmst uncertain.
type proofStyle interface {
	probe(dst []byte, u unknown, value []float64) []byte
	// proof is the forest and the end.
	proof(dst []byte, p kmst.Proof, s *survey, reused int) []byte
}

func appendNumbers(dst []byte, numbers []float64, separator byte) []byte {
	for i, x := range numbers {
		if i > 0 {
			dst = append(dst, separator)
		}
		dst = appendFloat(dst, x)
	}
	return dst
}

func (jsonStyle) probe(dst []byte, u unknown, value []float64) []byte {
	o := newObject(dst, "probe")
	if u.isPoint() {
		o = appendNumbers(append(o.text("vertex", u.name.U).key("position"), '['), value, ',')
		return append(o, ']').close()
	}
	return object(appendJSONEdge(o.key("edge"), u.name)).number("weight", value[0]).close()
}

func (jsonStyle) proof(dst []byte, p kmst.Proof, s *survey, reused int) []byte {
	dst = newObject(dst, "forest").number("t", 0).edges("edges", len(p.Forest), func(i int) kmst.Name { return p.Forest[i] }).close()
	o := newObject(dst, "end").count("probes", p.Probes).count("reused", reused)
	if s.optimum != nil {
		o = o.count("optimum", *s.optimum)
	}
	if s.points {
		o = o.truth("guaranteed", p.Overlap == nil)
	}
	if p.Overlap != nil {
		o = appendJSONEdge(o.key("overlap"), kmst.Name{U: p.Overlap[0], V: p.Overlap[1]})
		o = o.text("note", overlapText(p.Overlap))
	}
	return o.close()
}

func overlapText(names []string) string {
	return fmt.Sprintf("The areas of %s and %s overlap: the forest is right, but the bound on probes does not apply.",
		text.AppendName(nil, names[0]), text.AppendName(nil, names[1]))
}

func (textStyle) probe(dst []byte, u unknown, value []float64) []byte {
	return fmt.Appendf(dst, "Probe %s: %s\n", u.text(), appendNumbers(nil, value, ' '))
}

func (textStyle) proof(dst []byte, p kmst.Proof, s *survey, reused int) []byte {
	dst = fmt.Appendf(dst, "Forest: %s\n", counted(len(p.Forest), "edge", "edges"))
	for _, name := range p.Forest {
		dst = fmt.Appendf(dst, "  %s\n", edgeText(name))
	}
	dst = fmt.Appendf(dst, "Proved with %s", counted(p.Probes, "probe", "probes"))
	if reused > 0 {
		dst = fmt.Appendf(dst, ", %s of them reused", grouped(reused))
	}
	if s.optimum != nil {
		dst = fmt.Appendf(dst, "; the fewest possible is %s", grouped(*s.optimum))
	}
	if dst = append(dst, '\n'); p.Overlap != nil {
		dst = fmt.Appendln(dst, overlapText(p.Overlap))
	}
	return dst
}
