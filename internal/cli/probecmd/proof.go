package probecmd

import (
	"fmt"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// proofStyle appends the records of kmst uncertain.
type proofStyle interface {
	probe(dst []byte, u unknown, value []float64) []byte
	// proof is the forest and the end.
	proof(dst []byte, p kmst.Proof, w weighing, s *survey, reused int) []byte
}

type (
	jsonProof struct{}
	textProof struct{}
)

func appendNumbers(dst []byte, numbers []float64, separator byte) []byte {
	for i, x := range numbers {
		if i > 0 {
			dst = append(dst, separator)
		}
		dst = printing.AppendFloat(dst, x)
	}
	return dst
}

func (jsonProof) probe(dst []byte, u unknown, value []float64) []byte {
	o := printing.NewObject(dst, "probe")
	if u.isPoint() {
		o = appendNumbers(append(o.Text("vertex", u.name.U).Key("position"), '['), value, ',')
		return append(o, ']').Close()
	}
	return printing.Object(printing.AppendJSONEdge(o.Key("edge"), u.name)).Number("weight", value[0]).Close()
}

func (jsonProof) proof(dst []byte, p kmst.Proof, w weighing, s *survey, reused int) []byte {
	dst = printing.NewObject(dst, "forest").Number("t", 0).Edges("edges", len(p.Forest), func(i int) kmst.Name { return p.Forest[i] }).
		Numbers("weights", len(w.weights), func(i int) float64 { return w.weights[i] }).Close()
	o := printing.NewObject(dst, "end").Count("probes", p.Probes).Count("reused", reused).Number("weight", w.total())
	if s.optimum != nil {
		o = o.Count("optimum", *s.optimum)
	}
	if s.points {
		o = o.Truth("guaranteed", p.Overlap == nil)
	}
	if p.Overlap != nil {
		o = printing.AppendJSONEdge(o.Key("overlap"), kmst.Name{U: p.Overlap[0], V: p.Overlap[1]})
		o = o.Text("note", overlapText(p.Overlap))
	}
	return o.Close()
}

func overlapText(names []string) string {
	return fmt.Sprintf("The areas of %s and %s overlap: the forest is right, but the bound on probes does not apply.",
		text.AppendName(nil, names[0]), text.AppendName(nil, names[1]))
}

func (textProof) probe(dst []byte, u unknown, value []float64) []byte {
	return fmt.Appendf(dst, "Probe %s: %s\n", u.text(), appendNumbers(nil, value, ' '))
}

func (textProof) proof(dst []byte, p kmst.Proof, w weighing, s *survey, reused int) []byte {
	dst = fmt.Appendf(dst, "Forest: %s, ", printing.Counted(len(p.Forest), "edge", "edges"))
	if w.unmeasured == 0 {
		dst = fmt.Appendf(dst, "weight %s\n", printing.WeightText(w.total()))
	} else {
		dst = fmt.Appendf(dst, "%s of unknown weight\n", printing.Grouped(w.unmeasured))
	}
	for _, name := range p.Forest {
		dst = fmt.Appendf(dst, "  %s\n", printing.EdgeText(name))
	}
	dst = fmt.Appendf(dst, "Proved with %s", printing.Counted(p.Probes, "probe", "probes"))
	if reused > 0 {
		dst = fmt.Appendf(dst, ", %s of them reused", printing.Grouped(reused))
	}
	if s.optimum != nil {
		dst = fmt.Appendf(dst, "; the fewest possible is %s", printing.Grouped(*s.optimum))
	}
	dst = append(dst, '\n')
	if p.Overlap != nil {
		dst = fmt.Appendln(dst, overlapText(p.Overlap))
	}
	return dst
}
