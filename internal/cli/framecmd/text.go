package framecmd

import (
	"fmt"
	"slices"

	"github.com/kinetic-mst/kmst/internal/cli/printing"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/questions/frames/history"
)

// textStyle writes for a person, with times as the file had them.
type textStyle struct {
	about
	// timeLabel comes before a time that is a bare number, and unit after a length.
	timeLabel, unit string

	// frames counts those so far, and split those of them at which even the whole graph was in several parts.
	frames, split int
	// dwells are kept for the end, since they are listed by share.
	dwells []printing.Dwell
}

func newTextStyle(a about) *textStyle {
	s := &textStyle{about: a}
	if text.LooksNumeric(a.Table.FormatTime(a.Times[0])) {
		s.timeLabel = "t = "
	}
	if a.Table.Globe {
		s.unit = " m"
	}
	return s
}

func (s *textStyle) time(t float64) string   { return s.timeLabel + s.Table.FormatTime(t) }
func (s *textStyle) length(x float64) string { return printing.WeightText(x) + s.unit }

func (s *textStyle) vertices(n int) string {
	if s.Table.IsTrack() {
		return printing.Counted(n, "object", "objects")
	}
	return printing.Counted(n, "vertex", "vertices")
}

// bottleneck is the name of the forest's last edge in the order of weights.
func (s *textStyle) bottleneck() string {
	if s.opts.Maximum {
		return "weakest link"
	}
	return "longest edge"
}

func (s *textStyle) record(dst []byte, r *history.Record) []byte {
	switch r.Kind {
	case history.Start:
		return s.start(dst)
	case history.Forest:
		dst = fmt.Appendf(dst, "Forest at %s: %s\n", s.time(r.T), printing.Counted(len(r.In), "edge", "edges"))
		for _, e := range r.In {
			dst = append(dst, "  "+printing.EdgeText(s.name(e))+"\n"...)
		}
	case history.Frame:
		return s.frame(dst, r)
	case history.Change, history.Swap:
		out, in := s.exchange(r)
		return append(printing.AppendExchange(s.event(dst, r), out, in), '\n')
	case history.Groups:
		return append(s.event(dst, r), printing.Counted(r.Groups, "group", "groups")+"\n"...)
	case history.Dwell:
		s.dwells = append(s.dwells, printing.Dwell{Edge: s.name(r.In[0]), Share: r.Share})
	case history.End:
		return s.end(printing.AppendDwellText(dst, s.dwells), r)
	}
	return dst
}

func (s *textStyle) start(dst []byte) []byte {
	dst = fmt.Appendf(dst, "Start at %s: %s, ", s.time(s.Times[0]), s.vertices(len(s.Table.Names)))
	if !s.Table.IsTrack() {
		dst = append(dst, printing.Counted(len(s.Table.Links), "link", "links")+", "...)
	}
	return append(dst, printing.Counted(len(s.Times), "frame", "frames")+"\n"...)
}

// event begins the line of something other than a frame.
func (s *textStyle) event(dst []byte, r *history.Record) []byte {
	dst = append(append(append(dst, "  "...), s.timeLabel...), s.Table.FormatTime(r.T)...)
	switch {
	case r.Kind != history.Change:
	case r.T == s.Times[s.frames-1]:
		dst = append(dst, ", on departure"...)
	default:
		dst = append(dst, ", at the frame"...)
	}
	return append(dst, ": "...)
}

func (s *textStyle) frame(dst []byte, r *history.Record) []byte {
	s.frames++
	dst = fmt.Appendf(dst, "Frame at %s: %s", s.time(r.T), s.vertices(r.Vertices))
	if r.Components > 1 {
		s.split++
		dst = fmt.Appendf(dst, " in %s components", printing.Grouped(r.Components))
	}
	if r.HasEdge() {
		dst = fmt.Appendf(dst, ", weight %s, %s %s", s.length(r.Weight), s.bottleneck(), s.length(r.Longest))
	}
	return append(dst, '\n')
}

func (s *textStyle) end(dst []byte, r *history.Record) []byte {
	dst = fmt.Appendf(dst, "End at %s: %s\n", s.time(r.T), printing.Counted(r.Summary.Swaps, "swap", "swaps"))
	if r.Summary.Range != nil {
		dst = s.ranges(dst, r.Summary.Range)
	}
	if s.split > 0 {
		dst = fmt.Appendf(dst, "At %s of the frames, even all the links do not connect everyone.\n", printing.Grouped(s.split))
	}
	if s.opts.Threshold != nil {
		dst = fmt.Appendf(dst, "With a threshold of %s, everyone is connected for %s of the time.\n", s.length(*s.opts.Threshold), printing.ShareText(r.Summary.Connected))
	}
	return dst
}

func (s *textStyle) ranges(dst []byte, r *history.Range) []byte {
	switch {
	case s.Table.IsTrack():
		dst = append(dst, "Range that keeps everyone connected:\n"...)
	case s.opts.Maximum:
		dst = append(dst, "The weakest link is at least:\n"...)
	default:
		dst = append(dst, "The longest edge is at most:\n"...)
	}
	when := "reached at " + s.time(r.PeakT)
	if _, atFrame := slices.BinarySearch(s.Times, r.PeakT); !atFrame {
		when += ", between frames"
	}
	rows := [][]string{{"", "always", s.length(r.Peak) + ", " + when}}
	if len(s.Times) > 1 {
		rows = append(rows, []string{"", "99% of the time", s.length(r.P99)},
			[]string{"", "90% of the time", s.length(r.P90)}, []string{"", "50% of the time", s.length(r.P50)})
	}
	return append(dst, printing.Table(rows)...)
}
