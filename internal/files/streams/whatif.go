package streams

import (
	"io"
	"slices"

	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// NewWhatIfReader reads what-ifs: `U V W [SLOPE] [key=K]`, which stands for a set,
// or an add, set or del written out. A vertex with one of those names must be quoted
// when it comes first. A blank line ends the input.
func NewWhatIfReader(r io.Reader, file string, opts text.Options) Operations {
	return &opReader{file: file, lines: text.OpenLive(r, file, opts).Lines, whatIf: true}
}

var bareSet = verb{"", model.OpSet, 2, 1, 2, true, "U V W [SLOPE] [key=K], or del U V [key=K]"}

// whatIfVerb returns the grammar of a line, and its fields after any verb.
func whatIfVerb(fields []text.Field) (*verb, []text.Field) {
	if i := slices.IndexFunc(verbs[:], func(v verb) bool { return v.keyed && v.word == fields[0].Text }); i >= 0 && !fields[0].Quoted {
		return &verbs[i], fields[1:]
	}
	return &bareSet, fields
}
