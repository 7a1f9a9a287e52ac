package text

import (
	"math"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/model"
)

var (
	decimalSyntax  = regexp.MustCompile(`^[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?(\d+))?$`)
	infinitySyntax = regexp.MustCompile(`^\+?(?i:inf|infinity)$`)
)

// nearest rounds the exact value of a decimal number.
func nearest(s string) (x float64, ok bool) {
	plain := strings.Replace(s, typesetMinus, "-", 1)
	match := decimalSyntax.FindStringSubmatch(plain)
	if match == nil || len(s) > maxNumberBytes || strings.Index(s, typesetMinus) > 0 {
		return 0, false
	}
	if len(match[1]) > 4 { // math/big would write out the power of ten
		x, _ = strconv.ParseFloat(plain, 64)
		return x, model.Finite(x)
	}
	exact, _ := new(big.Rat).SetString(plain)
	if x, _ = exact.Float64(); plain[0] == '-' {
		x = math.Copysign(x, -1)
	}
	return x, model.Finite(x)
}

func FuzzNumbers(f *testing.F) {
	for _, s := range []string{
		"", "-0", "+1.", ".5", "-.", "−2.5", "1e−3", "999999999999999", "0.000000000000000001", "9007199254740993", "2.4703282292062328e-324",
		"1.7976931348623159e308", "0e99999", "0x1p2", "1_0", "1,5", "nan", "+Inf", "-inf", "INFINITY", "1" + strings.Repeat("0", 790) + "e-790",
	} {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, s string) {
		want, ok := nearest(s)
		expect := func(parser string, got float64, err error) {
			if (err == nil) != ok || ok && math.Float64bits(got) != math.Float64bits(want) {
				t.Fatalf("%s of %q: %v and %v, want %v and valid %t", parser, s, got, err, want, ok)
			}
		}
		got, err := ParseNumber(s)
		if expect("ParseNumber", got, err); err != nil && !strings.Contains(err.Error(), Quote(s)) {
			t.Errorf("%q does not show %q", err, s)
		}
		if short, isShort := parseShort(strings.ReplaceAll(s, ".", ","), ','); isShort && !strings.Contains(s, ",") {
			expect("the comma form", short, nil)
		}
		if infinitySyntax.MatchString(s) {
			want, ok = math.Inf(1), true
		}
		got, err = ParseTime(s)
		expect("ParseTime", got, err)
	})
}
