package cmdline

import (
	"math/big"
	"regexp"
	"strings"
	"testing"
)

func TestSizes(t *testing.T) {
	for text, want := range map[string]string{
		"0": "0", "010": "10", "4096": "4KiB", "100B": "100", "1kB": "1000", "500M": "500000000", "128MiB": "128MiB",
		"64mi": "64MiB", "1.5 GiB": "1536MiB", "0.1KiB": "102", "8191PiB": "8387584TiB",
	} {
		f := sizeFlag{new(int64)}
		if err := f.Set(text); err != nil || f.String() != want {
			t.Errorf("%s is %v, with the error %v; want %s", text, f, err, want)
		}
	}
	for _, text := range []string{"", "MiB", "-1", "1e3", "1,5GiB", "1iB", "12 apples", "8192PiB"} {
		if f := (sizeFlag{new(int64)}); f.Set(text) == nil {
			t.Errorf("%q was read as %v", text, f)
		}
	}
}

func FuzzSize(f *testing.F) {
	for _, text := range []string{"", "0", "010", "4096", "500MB", "1.5GiB", "0.1 ki", "8191.9PiB", "8192Pi", "9223372036854775807", "-1", "1e3", "1ib"} {
		f.Add(text)
	}
	units := map[string]*big.Int{"": big.NewInt(1)}
	for i, prefix := range []string{"k", "m", "g", "t", "p"} {
		units[prefix], units[prefix+"i"] = power(1000, i+1), power(1024, i+1)
	}
	syntax := regexp.MustCompile(`^(\d+|\d+\.\d+) ?([a-z]*?)b?$`)
	f.Fuzz(func(t *testing.T, text string) {
		const untouched = -1
		want := int64(untouched)
		if match := syntax.FindStringSubmatch(strings.ToLower(text)); match != nil && units[match[2]] != nil {
			if n, _ := scaled(match[1], units[match[2]]); n.IsInt64() {
				want = n.Int64()
			}
		}
		size, again := sizeFlag{new(int64(untouched))}, sizeFlag{new(int64)}
		err := size.Set(text)
		if *size.bytes != want || (err != nil) != (want == untouched) {
			t.Fatalf("%q gives %d and %v, want %d", text, *size.bytes, err, want)
		}
		if err == nil && (again.Set(size.String()) != nil || *again.bytes != want) {
			t.Errorf("%d prints as %s, which gives %d", want, size, *again.bytes)
		}
	})
}

// scaled multiplies a decimal number by a unit in integers, and says whether the product is whole.
func scaled(decimal string, unit *big.Int) (n *big.Int, whole bool) {
	before, after, _ := strings.Cut(decimal, ".")
	n, _ = new(big.Int).SetString(before+after, 10)
	n, rest := n.QuoRem(n.Mul(n, unit), power(10, len(after)), new(big.Int))
	return n, rest.Sign() == 0
}

func power(base int64, exponent int) *big.Int {
	return new(big.Int).Exp(big.NewInt(base), big.NewInt(int64(exponent)), nil)
}
