package text

import (
	"cmp"
	"fmt"
	"strings"
)

const adviceDecimal = "name the decimal mark with --decimal point or --decimal comma"

// MarkConflict is a fault of a whole file, which no skipping of rows may hide.
type MarkConflict struct{ error }

// DecimalMark follows the decimal mark of a table, which may be a point or a
// comma but not both. The other then separates thousands.
type DecimalMark struct {
	mark    byte   // 0 until a number has one
	first   string // that number; "" if the mark was chosen
	line    int    // and its line
	certain bool   // some number's mark cannot be a separator of thousands

	// The first number, such as 1,234, whose only mark was taken for such a separator.
	grouped     string
	groupedLine int
}

// NewDecimalMark starts with the mark that the options name, or with none.
func NewDecimalMark(opts *Options) DecimalMark {
	return DecimalMark{mark: opts.mark(), certain: opts.Decimal != ""}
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

// Settle fixes the mark by a number that is yet to be parsed, if none is known and the number
// leaves no doubt.
func (d *DecimalMark) Settle(s string, line int) {
	if d.mark == 0 {
		if mark, certain := markOf(s); certain {
			*d = DecimalMark{mark: mark, first: s, line: line, certain: true}
		}
	}
}

// Parse reads a number, and takes in what it shows of the mark. A number that contradicts the
// mark gives a [MarkConflict].
func (d *DecimalMark) Parse(s string, line int) (float64, error) {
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
func (d *DecimalMark) follow(s string, line int) error {
	switch mark, certain := markOf(s); {
	case mark == 0:
	case d.mark == 0:
		*d = DecimalMark{mark: mark, first: s, line: line, certain: certain}
	case mark == d.mark:
		d.certain = d.certain || certain
	case d.certain && !certain:
		if d.grouped == "" {
			d.grouped, d.groupedLine = s, line
		}
	case d.first == "":
		return MarkConflict{fmt.Errorf("%s does not have the mark that --decimal names", Quote(s))}
	case d.certain:
		return MarkConflict{fmt.Errorf("%s and %s on line %d mix point and comma; use one decimal mark", Quote(s), Quote(d.first), d.line)}
	default:
		return MarkConflict{fmt.Errorf("%s puts %s on line %d in doubt; %s", Quote(s), Quote(d.first), d.line, adviceDecimal)}
	}
	return nil
}

// Finish warns of, or refuses, numbers that could still be read either way after the last row.
// Semicolons go with decimal commas and other delimiters with decimal points, but either mark
// is common between semicolons.
func (d *DecimalMark) Finish(f *File, delimiter byte) error {
	switch unusual := (d.mark == ',') != (delimiter == ';'); {
	case d.first == "":
	case d.certain:
		if d.grouped != "" && unusual {
			f.Warn(d.groupedLine, fmt.Sprintf("the mark in %s is read as separating thousands, because of %s on line %d; to be sure, %s",
				Quote(d.grouped), Quote(d.first), d.line, adviceDecimal))
		}
	case delimiter == ';':
		other := DecimalMarks[strings.IndexByte(",.", d.mark)]
		f.Warn(d.line, fmt.Sprintf("%s is read as a decimal fraction; if the mark separates thousands, give --decimal %s", Quote(d.first), other))
	case d.mark == ',':
		return f.ErrorAt(d.line, fmt.Errorf("%s is ambiguous; give --decimal comma for %s, or --decimal point for %s", Quote(d.first),
			strings.Replace(d.first, ",", ".", 1), strings.Replace(d.first, ",", "", 1)))
	}
	return nil
}

// IsPoint reports whether the mark is known to be a point.
func (d *DecimalMark) IsPoint() bool { return d.mark == '.' }

// Name returns the mark as --decimal names it. It is a point unless some number has shown otherwise.
func (d *DecimalMark) Name() string {
	return DecimalMarks[strings.IndexByte(".,", cmp.Or(d.mark, '.'))]
}

// Plain respells a number that Parse has accepted, with a decimal point, an ASCII
// minus and no separators of thousands.
func (d *DecimalMark) Plain(s string) string {
	plain, _ := plainNumber(s, cmp.Or(d.mark, '.'))
	return strings.Replace(plain, typesetMinus, "-", 1)
}
