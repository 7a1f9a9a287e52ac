package graphs

import (
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/model"
)

// NamingSink is a sink that also learns what a file's header calls the columns of its numbers.
// [Read] sets the names when it succeeds. One stays "" if the file has no such column, or no header.
type NamingSink struct {
	model.Sink
	Weight, Slope, EndWeight string
}

// nameColumns gives the names to a sink that wants them.
func (g *graphFile) nameColumns() {
	sink, wanted := g.callerSink.(*NamingSink)
	l := g.layout
	if !wanted || l == nil || !l.named {
		return
	}
	name := func(column int) string {
		if column == tables.Absent {
			return ""
		}
		return strings.Clone(strings.TrimSpace(l.names[column]))
	}
	sink.Weight = name(l.weight)
	if l.slopeIsEnd {
		sink.EndWeight = name(l.slope)
	} else {
		sink.Slope = name(l.slope)
	}
}
