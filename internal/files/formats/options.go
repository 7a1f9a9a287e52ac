package formats

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Options says how to read a file. Whatever is left empty is found from the content.
type Options struct {
	// Format is one of [GraphFormats].
	Format string
	// The columns, by name, or by number in a file without a header.
	Source, Target, Weight, Slope string
	// EndWeight is the column of the weight at t = 1, in place of Slope.
	EndWeight string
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
	// Warn, unless nil, receives messages that begin "FILE:LINE: " or "FILE: ".
	Warn func(message string)
}

const (
	formatEdgeList     = "edgelist"
	formatCSV          = "csv"
	formatTSV          = "tsv"
	formatTNTP         = "tntp"
	formatDIMACS       = "dimacs"
	formatMatrixMarket = "mtx"
	formatMETIS        = "metis"
	formatGraphML      = "graphml"
	formatKONECT       = "konect"
)

// GraphFormats are the values of [Options.Format].
var GraphFormats = []string{
	formatEdgeList, formatCSV, formatTSV, formatTNTP, formatDIMACS, formatMatrixMarket, formatMETIS, formatGraphML, formatKONECT,
}

// DecimalMarks are the values of [Options.Decimal].
var DecimalMarks = []string{"point", "comma"}

func (o *Options) check() error {
	switch {
	case o.Slope != "" && o.EndWeight != "":
		return errors.New("--slope and --end-weight cannot be used together")
	case o.SkipLines < 0:
		return errors.New("--skip-lines cannot be negative")
	}
	return cmp.Or(checkChoice("--format", o.Format, GraphFormats), checkChoice("--decimal", o.Decimal, DecimalMarks), CheckEncoding(o.Encoding))
}

func checkChoice(flag, value string, choices []string) error {
	if value != "" && !slices.Contains(choices, value) {
		return fmt.Errorf("%s is %s, and must be one of %s", flag, show(value), strings.Join(choices, ", "))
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

// choosesColumns reports whether any column is chosen.
func (o *Options) choosesColumns() bool { return o.chosen() != "" }

// choosesByNumber reports whether columns are chosen, and all by digits.
func (o *Options) choosesByNumber() bool { return isDigits(o.chosen()) }

func (o *Options) chosen() string { return o.Source + o.Target + o.Weight + o.Slope + o.EndWeight }

// requireNone is for files without named columns.
func (o *Options) requireNone() error {
	if o.choosesColumns() {
		return errors.New("this file has no named columns, so --source, --target, --weight, --slope and --end-weight do not apply")
	}
	return nil
}
