package formats

import (
	"cmp"
	"fmt"
	"strings"
)

const adviceDecimal = "name the decimal mark with --decimal point or --decimal comma"

// markConflict is a fault of a whole file, which no skipping of rows may hide.
type markConflict struct{ error }

// decimalMark follows the decimal mark of a table, which may be a point or a
// comma but not both. The other then separates thousands.
type decimalMark struct {
	mark    byte   // 0 until a number has one
	first   string // that number; "" if the mark was chosen
	line    int    // and its line
	certain bool   // some number's mark cannot be a separator of thousands

	// The first number, such as 1,234, whose only mark was taken for such a separator.
	grouped     string
	groupedLine int
}

func newDecimalMark(opts *Options) decimalMark {
	return decimalMark{mark: opts.mark(), certain: opts.Decimal != ""}
}

// markOf returns the decimal mark that s has or implies, or 0. A number such as
// 1,234 gives its own mark, and is not certain.
func markOf(s string) (mark byte, certain bool) {
	at := max(strings.LastIndexByte(s, '.'), strings.LastIndexByte(s, ','))
	if at < 0 {
		return 0, false
	}
	if areThousands([]string{s[:at], s[at+1:]}) {
		return s[at], false
	}
	for _, mark := range []byte{s[at], '.' + ',' - s[at]} {
		if fitsMark(s, mark) {
			return mark, true
		}
	}
	return 0, false
}

// foresee settles the mark by a number that is yet to be read, if that leaves no doubt.
func (d *decimalMark) foresee(s string, line int) {
	if d.mark == 0 {
		if mark, certain := markOf(s); certain {
			*d = decimalMark{mark: mark, first: s, line: line, certain: true}
		}
	}
}

func (d *decimalMark) parse(s string, line int) (float64, error) {
	if d.certain {
		if x, ok := parseShort(s, d.mark); ok {
			return x, nil
		}
	}
	if !d.certain || strings.IndexByte(s, '.'+','-d.mark) >= 0 {
		if err := d.follow(s, line); err != nil {
			return 0, err
		}
	}
	return parseGrouped(s, cmp.Or(d.mark, '.'))
}

// follow takes in what a number shows of the mark.
func (d *decimalMark) follow(s string, line int) error {
	switch mark, certain := markOf(s); {
	case mark == 0:
	case d.mark == 0:
		*d = decimalMark{mark: mark, first: s, line: line, certain: certain}
	case mark == d.mark:
		d.certain = d.certain || certain
	case d.certain && !certain:
		if d.grouped == "" {
			d.grouped, d.groupedLine = s, line
		}
	case d.first == "":
		return markConflict{fmt.Errorf("%s does not have the mark that --decimal names", show(s))}
	case d.certain:
		return markConflict{fmt.Errorf("%s and %s on line %d mix point and comma; use one decimal mark", show(s), show(d.first), d.line)}
	default:
		return markConflict{fmt.Errorf("%s puts %s on line %d in doubt; %s", show(s), show(d.first), d.line, adviceDecimal)}
	}
	return nil
}

// finish speaks of marks that could be read either way. Semicolons go with decimal
// commas and other delimiters with decimal points, but either mark is common between semicolons.
func (d *decimalMark) finish(f *textFile, delimiter byte) error {
	switch unusual := (d.mark == ',') != (delimiter == ';'); {
	case d.first == "":
	case d.certain:
		if d.grouped != "" && unusual {
			f.warn(d.groupedLine, fmt.Sprintf("the mark in %s is read as separating thousands, because of %s on line %d; to be sure, %s",
				show(d.grouped), show(d.first), d.line, adviceDecimal))
		}
	case delimiter == ';':
		other := DecimalMarks[strings.IndexByte(",.", d.mark)]
		f.warn(d.line, fmt.Sprintf("%s is read as a decimal fraction; if the mark separates thousands, give --decimal %s", show(d.first), other))
	case d.mark == ',':
		return f.errorAt(d.line, fmt.Errorf("%s is ambiguous; give --decimal comma for %s, or --decimal point for %s", show(d.first),
			strings.Replace(d.first, ",", ".", 1), strings.Replace(d.first, ",", "", 1)))
	}
	return nil
}
