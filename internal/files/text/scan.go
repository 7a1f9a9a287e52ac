package text

import (
	"strings"

	"github.com/kinetic-mst/kmst/internal/model"
)

// ScanEdge reads U V [W [SLOPE]] at the start of s, as far as it is written simply: with bare
// names, short numbers, and one space or tab between fields. Nearly all the rows of a large
// file are, and one pass over them is much quicker than [SplitFields] and then [ParseEdge].
//
// It sets the ends and numbers of e, and returns how many fields and bytes it has read, or
// no fields if s does not start with two names. The result holds only if white space
// follows, which the caller must check: of "a b 1e9", it reads "a b 1".
func ScanEdge(e *model.Edge, s string) (fields, size int) {
	end := skipVisible(s, 0)
	if end == 0 || !isGap(s, end) || !isBare(s) {
		return 0, 0
	}
	e.U = s[:end]
	start := end + 1
	end = skipVisible(s, start)
	if end == start || !isBare(s[start:]) {
		return 0, 0
	}
	e.V = s[start:end]

	var numbers [2]float64
	count := 0
	for ; count < len(numbers) && isGap(s, end); count++ {
		x, size := scanShort(s[end+1:], '.')
		if size == 0 {
			break
		}
		numbers[count] = x
		end += 1 + size
	}
	e.W, e.Slope = numbers[0], numbers[1]
	return 2 + count, end
}

// ScanKey reads a space and key=K at the start of s, if K is bare. It returns
// K and how many bytes it has read, or "" and 0.
func ScanKey(s string) (key string, size int) {
	rest, ok := strings.CutPrefix(s, " "+KeyPrefix)
	key = VisiblePrefix(rest)
	if !ok || key == "" || key[0] == '"' {
		return "", 0
	}
	return key, len(s) - len(rest) + len(key)
}

// ScanNumber reads a short number without an exponent at the start of s, and returns how many bytes it
// has read, or 0. As with [ScanEdge], the caller must check what follows.
func ScanNumber(s string) (x float64, size int) { return scanShort(s, '.') }

// VisiblePrefix returns what s has before its first space or control character.
func VisiblePrefix(s string) string { return s[:skipVisible(s, 0)] }

func isGap(s string, i int) bool { return i < len(s) && (s[i] == ' ' || s[i] == '\t') }

// isBare reports false if s starts with what may be a quoted name, a comment or a key.
func isBare(s string) bool {
	switch s[0] {
	case '"', '#', '%':
		return false
	case KeyPrefix[0]:
		return !strings.HasPrefix(s, KeyPrefix)
	}
	return true
}
