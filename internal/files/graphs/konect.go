package graphs

import (
	"errors"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/doubts"
	"github.com/kinetic-mst/kmst/internal/files/konect"
	"github.com/kinetic-mst/kmst/internal/files/tables"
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
		return g.ErrorNext(errors.New("this KONECT file inserts and deletes edges; " + doubts.AdviceRun))
	}
	if timed {
		_, err := g.readPercentRows(k, true)
		return err
	}
	for line, err := g.Lines.Peek(); err == nil && text.IsPercentComment(text.TrimIndent(line)); line, err = g.Lines.Peek() {
		g.Next()
	}
	delimiter := byte(tables.Spaces)
	if first, _ := g.Lines.Peek(); len(strings.Fields(first)) == 1 {
		delimiter = ','
	}
	r := g.positionalReading(g.beginRows(konect.Name, delimiter), delimiter, 0, 0)
	r.Rows = slices.DeleteFunc(r.Rows, func(row tables.Row) bool { return text.IsPercentComment(text.TrimIndent(row.Raw)) })
	rows, err := g.readPercentRows(k, false)
	r.Edges = rows
	return g.judge(r, err)
}

// readPercentRows reads and counts the rows, which the Network Repository often writes with commas.
func (g *graphFile) readPercentRows(k konect.Header, timed bool) (rows int, err error) {
	commas := tables.NewLineSplitter(',')
	err = g.eachLine(text.IsPercentComment, func(fields []text.Field) (err error) {
		if len(fields) == 1 && !fields[0].Quoted {
			fields, err = commas.Split(fields[0].Text)
			if err != nil {
				return err
			}
		}
		switch n := len(fields); {
		case n == 0:
			return nil
		case n == 1 || n > 4:
			return text.Advise(text.WrongForm(len(fields), konect.Form), "for a METIS file, give --format metis")
		case n == 4 && !timed:
			return errSlopeTime
		}
		rows++
		e, weighted, err := k.Edge(fields, &g.Options)
		if err != nil {
			return g.Reject(g.Lines.Number(), err)
		}
		if !weighted {
			e.W = g.defaultWeight(e.Name)
		}
		return g.sink.Edge(e)
	})
	return rows, err
}
