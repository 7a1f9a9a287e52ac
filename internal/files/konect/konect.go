// Package konect reads the header and the rows of a file from the KONECT collection.
// Such a file can be read as a graph or as a stream, and both readers use this package.
package konect

import (
	"fmt"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/pattern"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// Name is the name of the format in --format and --ops-format.
const Name = "konect"

// Form is the form of a row, for messages.
const Form = "U V [W [TIME]]"

// Mark matches the header of a KONECT file.
var Mark = pattern.New(`(?i)^%[ \t]*(sym|asym|bip)(?:[ \t]+(\w+))?\s`)

// Header is what the first line of a KONECT file says of its rows.
type Header struct {
	bipartite bool // the two columns number different vertices
	counted   bool // the third field, if any, is no weight but how often the edge occurs
	Dynamic   bool // the third field is +1 for an insertion and -1 for a deletion
}

// ParseHeader reads the first line of a file. Any other line gives the zero Header, which
// takes rows as they stand.
func ParseHeader(line string) (k Header) {
	if match := Mark().FindStringSubmatch(strings.ToLower(strings.TrimSpace(line)) + "\n"); match != nil {
		k = Header{match[1] == "bip", match[2] == "unweighted" || match[2] == "positive", match[2] == "dynamic"}
	}
	return k
}

// Edge reads the ends and the weight from two to four fields. It reports whether the row gave
// a weight.
func (k Header) Edge(fields []text.Field, opts *text.Options) (e model.Edge, weighted bool, err error) {
	if err := text.ParseEdge(&e, fields[:2]); err != nil {
		return e, false, err
	}
	if k.bipartite {
		e.U, e.V = "L"+e.U, "R"+e.V
	}
	if len(fields) == 2 || k.counted && opts.RandomWeights != nil {
		return e, false, nil
	}
	e.W, err = opts.ParseNumber(fields[2].Text)
	if err != nil {
		err = fmt.Errorf("weight: %w", err)
	}
	return e, true, err
}
