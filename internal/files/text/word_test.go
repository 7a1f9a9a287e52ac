package text

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestDigitsOfAWord(t *testing.T) {
	for half := range uint64(10_000) {
		n := half*10_000 + (9_999 - half)
		w := fullWord(fmt.Sprintf("%08d", n))
		if digitsOf(n) != w || valueOf(w, wordBytes) != n || valueOf(w, 4) != half {
			t.Fatalf("%d is spelt %x, and %x is read as %d", n, digitsOf(n), w, valueOf(w, wordBytes))
		}
	}
	for _, digits := range []string{"00000000", "99999999"} {
		for place := range wordBytes {
			for c := range 256 {
				s := []byte(digits)
				s[place] = byte(c)
				want := place
				if isDigit(byte(c)) {
					want = wordBytes
				}
				if got := countDigits(fullWord(string(s))); got != want {
					t.Fatalf("countDigits(%q) = %d, want %d", s, got, want)
				}
			}
		}
	}
}

func TestSkipVisibleStopsAtTheFirstOtherByte(t *testing.T) {
	const alphabet = "aaaaaaaa00!\x7f\x80\xa0\xff\x00\x01\x1f \t\f\v"
	random := rand.New(rand.NewPCG(5, 6))
	for range 50_000 {
		line := make([]byte, random.IntN(30))
		for i := range line {
			line[i] = alphabet[random.IntN(len(alphabet))]
		}
		from := random.IntN(len(line) + 1)
		want := from + strings.IndexAny(string(line[from:])+" ", "\x00\x01\x1f \t\f\v")
		if got := skipVisible(string(line), from); got != want {
			t.Fatalf("skipVisible(%q, %d) = %d, want %d", line, from, got, want)
		}
	}
}
