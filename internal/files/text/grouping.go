package text

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// groupSeparators go between thousands: either mark, spaces of four widths, and apostrophes.
const groupSeparators = "., \u00a0\u2009\u202f'’"

// plainNumber respells a number that has the given decimal mark, and perhaps
// separators of thousands, for ParseNumber. It reports false if they are out of place.
func plainNumber(s string, mark byte) (string, bool) {
	whole, fraction, marked := strings.Cut(s, string(mark))
	at := strings.IndexAny(whole, groupSeparators)
	if at < 0 && (!marked || mark == '.') {
		return s, true
	}
	if at >= 0 {
		separator, _ := utf8.DecodeRuneInString(whole[at:])
		groups := strings.Split(whole, string(separator))
		if !areThousands(groups) {
			return s, false
		}
		whole = strings.Join(groups, "")
	}
	if marked {
		return whole + "." + fraction, true
	}
	return whole, true
}

// areThousands accepts 1,234,567 and the Indian 12,34,567.
func areThousands(groups []string) bool {
	first, middle, last := strings.TrimLeft(groups[0], "+-"+typesetMinus), groups[1:len(groups)-1], groups[len(groups)-1]
	size := 3
	if len(middle) > 0 && len(middle[0]) == 2 {
		size = 2
	}
	return IsDigits(first) && len(first) <= size && first[0] != '0' && len(last) == 3 && IsDigits(last) &&
		!slices.ContainsFunc(middle, func(group string) bool { return len(group) != size || !IsDigits(group) })
}

// parseGrouped is ParseNumber with a choice of decimal mark, and separators of thousands.
func parseGrouped(s string, mark byte) (float64, error) {
	if x, ok := parseShort(s, mark); ok {
		return x, nil
	}
	plain, ok := plainNumber(s, mark)
	if !ok {
		return 0, notGrouped(s, mark)
	}
	x, err := ParseNumber(plain)
	if err != nil && plain != s {
		return 0, notGrouped(s, mark)
	}
	return x, err
}

func notGrouped(s string, mark byte) error {
	if !LooksNumeric(s) {
		return notNumber(s)
	}
	return fmt.Errorf("%s is not a number; write it like 1234%c5", Quote(s), mark)
}

// ParseNumber reads a number in a format that has decimal points unless the options say otherwise.
func (o *Options) ParseNumber(s string) (float64, error) {
	if o.Decimal != "" {
		return parseGrouped(s, o.mark())
	}
	x, err := ParseNumber(s)
	if err != nil {
		err = AdviseDecimal(err, []Field{{Text: s}})
	}
	return x, err
}

// Respell rewrites numbers with the chosen decimal mark for ParseNumber.
func (o *Options) Respell(numbers []Field) error {
	for i, f := range numbers {
		var ok bool
		numbers[i].Text, ok = plainNumber(f.Text, o.mark())
		if !ok {
			return notGrouped(f.Text, o.mark())
		}
	}
	return nil
}

// AdviseDecimal names the flag that would let ParseNumber's failure among numbers be read.
func AdviseDecimal(err error, numbers []Field) error {
	for _, f := range numbers {
		if _, bad := ParseNumber(f.Text); bad != nil && (fitsMark(f.Text, '.') || fitsMark(f.Text, ',')) {
			return fmt.Errorf("%w, or %s", err, adviceDecimal)
		}
	}
	return err
}

func fitsMark(s string, mark byte) bool {
	_, err := parseGrouped(s, mark)
	return err == nil
}
