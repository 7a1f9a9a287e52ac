package formats

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/kinetic-mst/kmst/internal/model"
)

const konectForm = "U V [W [TIME]]"

var (
	konectStart  = regexp.MustCompile(`(?i)^%[ \t]*(sym|asym|bip)(?:[ \t]+(\w+))?\s`)
	errSlopeTime = errors.New("under % comments a fourth field may be a time or a slope; " +
		"give --format konect for a time, or write the comments with # for a slope")
)

// konect is what the first line of a KONECT file says of its rows.
type konect struct {
	bipartite bool // the two columns number different vertices
	counted   bool // the third field, if any, is no weight but how often the edge occurs
	dynamic   bool // the third field is +1 for an insertion and -1 for a deletion
}

func parseKONECTHeader(line string) (k konect) {
	if match := konectStart.FindStringSubmatch(strings.ToLower(strings.TrimSpace(line)) + "\n"); match != nil {
		k = konect{match[1] == "bip", match[2] == "unweighted" || match[2] == "positive", match[2] == "dynamic"}
	}
	return k
}

// edge reads two to four fields, and reports whether the weight is the row's own.
func (k konect) edge(fields []field, opts *Options) (e model.Edge, weighted bool, err error) {
	if err := parseEdge(&e, fields[:2]); err != nil {
		return e, false, err
	}
	if k.bipartite {
		e.U, e.V = "L"+e.U, "R"+e.V
	}
	if len(fields) == 2 || k.counted && opts.RandomWeights != nil {
		return e, false, nil
	}
	if e.W, err = opts.number(fields[2].text); err != nil {
		err = fmt.Errorf("weight: %w", err)
	}
	return e, true, err
}

func (g *graphFile) readKONECT() error { return g.readPercentList(true) }

func hasPercentComment(start lineReader) bool { return start.text[skipSpace(start.text, 0)] == '%' }

// detectPercent claims an edge list with % comments, as the Network Repository has.
func detectPercent(g *graphFile, start lineReader) func() error {
	if !hasPercentComment(start) {
		return nil
	}
	return func() error { return g.readPercentList(false) }
}

// readPercentList passes over a fourth field if it is known to be a time.
func (g *graphFile) readPercentList(timed bool) error {
	header, _ := g.lines.peek() // a fault is met again below
	k := parseKONECTHeader(header)
	if k.dynamic {
		return g.errorAt(g.lines.number+1, errors.New("this KONECT file inserts and deletes edges; "+adviceRun))
	}
	return g.eachLine(isPercentComment, func(fields []field) error {
		switch n := len(fields); {
		case n == 0:
			return nil
		case n == 1 || n > 4:
			return advise(wrongForm(fields, konectForm), "for a METIS file, give --format metis")
		case n == 4 && !timed:
			return errSlopeTime
		}
		e, weighted, err := k.edge(fields, &g.opts)
		if err != nil {
			return g.reject(g.lines.number, err)
		}
		if !weighted {
			e.W = g.defaultWeight(e.Name)
		}
		return g.sink.Edge(e)
	})
}
