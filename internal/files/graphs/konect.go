package graphs

import (
	"errors"

	"github.com/kinetic-mst/kmst/internal/files/konect"
	"github.com/kinetic-mst/kmst/internal/files/streams"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

var errSlopeTime = errors.New("under % comments a fourth field may be a time or a slope; " +
	"give --format konect for a time, or write the comments with # for a slope")

func (g *graphFile) readKONECT() error { return g.readPercentList(true) }

func hasPercentComment(start text.Lines) bool {
	return text.TrimIndent(start.Unread())[0] == '%'
}

// detectPercent claims an edge list with % comments, as the Network Repository has.
func detectPercent(g *graphFile, start text.Lines) func() error {
	if !hasPercentComment(start) {
		return nil
	}
	return func() error { return g.readPercentList(false) }
}

// readPercentList reads an edge list with % comments. It passes over a fourth field if timed
// says that it is a time, and refuses it otherwise.
func (g *graphFile) readPercentList(timed bool) error {
	header, _ := g.Lines.Peek() // a fault is met again below
	k := konect.ParseHeader(header)
	if k.Dynamic {
		return g.ErrorNext(errors.New("this KONECT file inserts and deletes edges; " + streams.AdviceRun))
	}
	return g.eachLine(text.IsPercentComment, func(fields []text.Field) error {
		switch n := len(fields); {
		case n == 0:
			return nil
		case n == 1 || n > 4:
			return text.Advise(text.WrongForm(len(fields), konect.Form), "for a METIS file, give --format metis")
		case n == 4 && !timed:
			return errSlopeTime
		}
		e, weighted, err := k.Edge(fields, &g.Options)
		if err != nil {
			return g.Reject(g.Lines.Number(), err)
		}
		if !weighted {
			e.W = g.defaultWeight(e.Name)
		}
		return g.sink.Edge(e)
	})
}
