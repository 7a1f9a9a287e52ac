package text

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Options says how to read a file. Whatever is left empty is found from the content.
// The format and the columns apply only to graph files.
type Options struct {
	// Format is one of the names in graphs.Formats.
	Format string
	// The columns, by name, or by number in a file without a header.
	Source, Target, Weight, Slope string
	// EndWeight is the column of the weight at t = 1, in place of Slope.
	EndWeight string
	// ID, Time and Position choose the columns of a table of frames or points. Position is X,Y or X,Y,Z.
	ID, Time, Position string
	// Axes says whether positions are in space or on the globe. Package frames lists its values.
	Axes string
	// TreeOnly makes a file of points give only the edges of its minimum spanning tree, and not every pair.
	TreeOnly bool
	// Dates is the order of day and month in a date whose year comes last. Package times lists its values.
	Dates string
	// Zeros says what a 0 in a matrix is, and Triangle which side of it is read. Package matrices lists their values.
	Zeros, Triangle string
	// VertexNames is the attribute that names the vertices, or one of the values that package attributed lists.
	VertexNames string
	// Sheet is the name of the sheet to read from a workbook.
	Sheet string
	// Encoding names the text encoding of a file without a byte-order mark.
	Encoding string
	// Decimal is one of [DecimalMarks].
	Decimal string
	// SkipLines is how many lines at the top are passed over.
	SkipLines int
	// SkipInvalid passes over rows that lack a name or a finite number.
	SkipInvalid bool
	// RandomWeights, unless nil, seeds the weights of edges that have none.
	RandomWeights *uint64
	// NumericNames makes one vertex of names that are the same number, such as 2 and 2.0.
	NumericNames bool
	// Trust takes the rows as they are read, without asking whether they make a plausible graph.
	Trust bool
	// Strict makes the first doubt an error, in place of a warning.
	Strict bool
	// Warn, unless nil, receives messages that begin "FILE:LINE: " or "FILE: ".
	Warn func(message string)

	caller Caller
}

// NoColumn is the value of [Options.Weight] or [Options.Slope] which says that no column has that role.
const NoColumn = "none"

// DecimalMarks are the values of [Options.Decimal].
var DecimalMarks = []string{"point", "comma"}

func (o *Options) check() error {
	if o.SkipLines < 0 {
		return errors.New("--skip-lines cannot be negative")
	}
	return cmp.Or(CheckChoice("--decimal", o.Decimal, DecimalMarks), CheckEncoding(o.Encoding))
}

// CheckChoice refuses a flag's value unless it is empty or one of the choices.
func CheckChoice(flag, value string, choices []string) error {
	if value != "" && !slices.Contains(choices, value) {
		return fmt.Errorf("%s is %s, and must be one of %s", flag, Quote(value), strings.Join(choices, ", "))
	}
	return nil
}

// mark is the decimal mark that was chosen, or 0.
func (o *Options) mark() byte {
	if i := slices.Index(DecimalMarks, o.Decimal); i >= 0 {
		return ".,"[i]
	}
	return 0
}
