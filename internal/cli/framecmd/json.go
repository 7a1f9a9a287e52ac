package framecmd

import (
	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
	"github.com/kinetic-mst/kmst/internal/questions/frames/history"
)

// jsonStyle writes JSON Lines.
type jsonStyle struct{ about }

func (s *jsonStyle) record(dst []byte, r *history.Record) []byte {
	open := func(kind string) printing.Object { return printing.NewObject(dst, kind).Number("t", r.T) }
	switch r.Kind {
	case history.Start:
		return open("start").Count("vertices", r.Vertices).Count("edges", r.Edges).Count("components", r.Components).
			Number("weight", r.Weight).Count("frames", len(s.Times)).Close()
	case history.Forest:
		return open("forest").Edges("edges", len(r.In), func(i int) kmst.Name { return s.name(r.In[i]) }).Close()
	case history.Change:
		return open("change").Exchange(s.exchange(r)).Close()
	case history.Swap:
		return open("swap").Exchange(s.exchange(r)).Close()
	case history.Frame:
		o := open("frame").Count("vertices", r.Vertices).Count("components", r.Components).Number("weight", r.Weight)
		if !r.HasEdge() {
			return o.Null("longest").Close()
		}
		return o.Number("longest", r.Longest).Close()
	case history.Groups:
		return open("groups").Count("groups", r.Groups).Close()
	case history.Dwell:
		return printing.AppendDwellJSON(dst, printing.Dwell{Edge: s.name(r.In[0]), Share: r.Share})
	case history.End:
		return s.summary(open("end"), r.Summary).Close()
	}
	return dst
}

func (s *jsonStyle) summary(o printing.Object, summary *history.Summary) printing.Object {
	o = o.Count("swaps", summary.Swaps)
	if r := summary.Range; r != nil {
		o = o.Number("range", r.Peak).Number("range_t", r.PeakT).Number("range_50", r.P50).Number("range_90", r.P90).Number("range_99", r.P99)
	} else {
		o = o.Null("range").Null("range_t").Null("range_50").Null("range_90").Null("range_99")
	}
	if s.opts.Threshold != nil {
		o = o.Number("connected", summary.Connected)
	}
	if s.opts.Dwell {
		o = o.Count("always", summary.Always)
	}
	if s.opts.Dwell && !s.Table.IsTrack() {
		o = o.Count("never", summary.Never)
	}
	return o
}
