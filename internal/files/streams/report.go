package streams

import (
	"errors"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// Tolerates reports whether the graph refused an operation only as a repeated insertion
// or an absent edge, and counts it if so. That happens where the graph holds edges that
// the stream could not be told of. Another goroutine may be calling Next meanwhile.
func (s *Stream) Tolerates(refusal error) bool {
	switch {
	case errors.Is(refusal, model.ErrEdgeExists):
		s.refused.repeats++
	case errors.Is(refusal, model.ErrNoEdge), errors.Is(refusal, model.ErrNoVertex):
		s.refused.absent++
	default:
		return false
	}
	return true
}

// Report warns of the rows that were skipped or changed nothing. Call it once Next has
// returned io.EOF.
func (s *Stream) Report() {
	s.events.ReportSkipped()
	var counts []string
	if n := s.filtered.repeats + s.refused.repeats; n > 0 {
		counts = append(counts, text.Counted(n, "insertion of an edge that was present", "insertions of edges that were present"))
	}
	if n := s.filtered.absent + s.refused.absent; n > 0 {
		counts = append(counts, text.Counted(n, "deletion of an edge that was absent", "deletions of edges that were absent"))
	}
	if counts != nil {
		s.events.Note(0, strings.Join(counts, " and ")+" left the graph as it was")
	}
}
