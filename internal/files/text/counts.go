package text

import (
	"fmt"
	"math"
	"strconv"
)

const maxCount = math.MaxInt32

// Count is a number of vertices or edges that a file declares.
type Count struct {
	N    int
	Line int // 0 if nothing is declared
}

// IsDigits reports whether s is one or more ASCII digits.
func IsDigits(s string) bool {
	for i := range len(s) {
		if !isDigit(s[i]) {
			return false
		}
	}
	return s != ""
}

// ParseCount reads a count that is declared on a line.
func ParseCount(s string, line int) (Count, error) {
	if !IsDigits(s) {
		return Count{}, fmt.Errorf("%s is not a count", Quote(s))
	}
	n, err := strconv.Atoi(s)
	if err != nil || n > maxCount {
		return Count{}, fmt.Errorf("count %s is too large; the limit is %d", Quote(s), maxCount)
	}
	return Count{n, line}, nil
}
