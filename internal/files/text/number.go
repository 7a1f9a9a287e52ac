package text

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/pattern"
)

// maxNumberBytes is how many digits strconv keeps. It can misplace the point
// in a longer number.
const maxNumberBytes = 800

// typesetMinus comes with numbers copied from documents and web pages.
const typesetMinus = "−"

// ParseNumber returns the float64 nearest to the decimal number s. NaN,
// infinities, overflow, hexadecimal and digit separators are errors.
func ParseNumber(s string) (float64, error) {
	if x, ok := parseShort(s, '.'); ok {
		return x, nil
	}
	if len(s) > maxNumberBytes {
		return 0, fmt.Errorf("%s is too long for a number", Quote(s))
	}
	plain := s
	if magnitude, ok := strings.CutPrefix(s, typesetMinus); ok {
		plain = "-" + magnitude
	}
	x, err := strconv.ParseFloat(plain, 64)
	switch {
	case errors.Is(err, strconv.ErrSyntax) || hasGoSyntax(s):
		return 0, notNumber(s)
	case err != nil:
		return 0, fmt.Errorf("%s is too large for a float64", Quote(s))
	case math.IsNaN(x) || math.IsInf(x, 0):
		return 0, fmt.Errorf("%s is not a finite number", Quote(s))
	}
	return x, nil
}

// hasGoSyntax spots what strconv accepts beyond decimal notation.
func hasGoSyntax(s string) bool {
	return strings.IndexByte(s, '_') >= 0 || strings.IndexByte(s, 'x') >= 0 || strings.IndexByte(s, 'X') >= 0
}

func notNumber(s string) error {
	if strings.Contains(s, ",") && LooksNumeric(s) {
		return fmt.Errorf("%s is not a number; write it like 1234.5", Quote(s))
	}
	return fmt.Errorf("%s is not a number", Quote(s))
}

func isDigit(c byte) bool { return c-'0' <= 9 }

var numberLike = pattern.New(`(?i)^[-+−(]?[$€£]?(?:[.,]?\d[\d.,_'’\x{a0}\x{2009}\x{202f}]*(?:e[-+]?\d*)?|0x[\da-f.p+-]+|nan|inf|infinity)[%);]?$`)

// LooksNumeric reports whether s was meant as a number, valid or not. A row
// with a bad number must be refused as data, not taken for something else.
func LooksNumeric(s string) bool {
	return s != "" && (s[0] < 'A' || s[0] > 'z' || s[0]|0x20 == 'n' || s[0]|0x20 == 'i') && numberLike().MatchString(s)
}

// ParseNumbers reads each field with [ParseNumber].
func ParseNumbers(fields []Field) (numbers []float64, err error) {
	numbers = make([]float64, len(fields))
	for i, f := range fields {
		numbers[i], err = ParseNumber(f.Text)
		if err != nil {
			return nil, err
		}
	}
	return numbers, nil
}

// ParseTime reads a time to advance to: a number, or inf.
func ParseTime(s string) (float64, error) {
	if word := strings.TrimPrefix(s, "+"); strings.EqualFold(word, "inf") || strings.EqualFold(word, "infinity") {
		return math.Inf(1), nil
	}
	return ParseNumber(s)
}

// IsUnixTime reports whether s could be seconds between 1980 and 2100.
func IsUnixTime(s string) bool {
	x, _ := ParseNumber(s) // 0 after an error
	return UnixTicks(x) == 1
}

// UnixTicks returns how many units make a second if x could be a Unix time, and otherwise 0.
// The unit may be a second, or from the year 2000 on a millisecond, microsecond or nanosecond.
func UnixTicks(x float64) float64 {
	const year1980, year2000, year2100 = 315532800, 946684800, 4102444800
	if x >= year1980 && x < year2100 {
		return 1
	}
	for _, ticks := range []float64{1e3, 1e6, 1e9} {
		if x >= year2000*ticks && x < year2100*ticks {
			return ticks
		}
	}
	return 0
}
