package labcmd

import (
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/lab/scale"
)

var amountSyntax = regexp.MustCompile(`^(\d+|\d+\.\d+)(?:([kK])|(M)|[eE](\d+))?$`)

// exactAmount is amount.parse without floating point, for a range that excludes zero.
func exactAmount(text string, a amount) (int, bool) {
	match := amountSyntax.FindStringSubmatch(text)
	if match == nil {
		return 0, false
	}
	exponent, _ := strconv.Atoi(match[4]) // 0 if absent, and the largest int on overflow
	if exponent > len(text)+20 {
		return 0, false
	}
	exponent += 3*len(match[2]) + 6*len(match[3])
	before, after, _ := strings.Cut(match[1], ".")
	n, _ := new(big.Int).SetString(before+after+strings.Repeat("0", exponent), 10)
	divisor, _ := new(big.Int).SetString("1"+strings.Repeat("0", len(after)), 10)
	n, rest := n.QuoRem(n, divisor, new(big.Int))
	whole := rest.Sign() == 0
	return int(n.Int64()), whole && n.IsInt64() && n.Int64() >= int64(a.least) && n.Int64() <= int64(a.most)
}

func FuzzAmounts(f *testing.F) {
	for _, text := range []string{"", "2", "50k, 1.5M,1e6", "auto,010", "1.001k", "1", "2.5", "1e9", "2e99999999999", "2,", "0x10", "2.00000000000000001"} {
		f.Add(text, true)
		f.Add(text, false)
	}
	f.Fuzz(func(t *testing.T, text string, auto bool) {
		a := amount{2, mostScaleSize}
		list, again := listFlag{new([]int), a, auto}, listFlag{new([]int), a, auto}
		err := list.Set(text)
		var want []int
		for item := range strings.SplitSeq(text, ",") {
			item = strings.TrimSpace(item)
			n, ok := exactAmount(item, a)
			if auto && item == "auto" {
				n = scale.Auto
			} else if !ok {
				if err == nil || !strings.Contains(err.Error(), strconv.Quote(item)) {
					t.Errorf("%q gives %v and %v, want an error that names %q", text, *list.list, err, item)
				}
				return
			}
			want = append(want, n)
		}
		if err != nil || !slices.Equal(*list.list, want) {
			t.Fatalf("%q gives %v and %v, want %v", text, *list.list, err, want)
		}
		if err := again.Set(list.String()); err != nil || !slices.Equal(*again.list, want) {
			t.Errorf("%v prints as %q, which gives %v and %v", want, list, *again.list, err)
		}
	})
}

func TestListFlag(t *testing.T) {
	f := listFlag{&[]int{7}, amount{1, 1e8}, true}
	if err := f.Set("3, 50k,1.5M,1e6,auto"); err != nil {
		t.Fatal(err)
	}
	if got := f.String(); got != "3,50000,1500000,1000000,auto" {
		t.Errorf("got %s", got)
	}
}
