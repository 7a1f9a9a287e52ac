package cli

import (
	"math/big"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/lab/scale"
)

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

func FuzzAddresses(f *testing.F) {
	for _, text := range []string{
		"", "a:1", "a:1, [::1]:65535,", "[fe80::1%eth0]:1", "a:1,,b:2", ":1", "a:0", "a:65536", "http://a:1", "u@a:1", "a\tb:1", `a\b:1`, "[a]:1",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		list, again := addressesFlag{new([]string)}, addressesFlag{new([]string)}
		if err := list.Set(text); err != nil {
			if bad := strings.TrimSpace(strings.Split(text, ",")[len(*list.list)]); !strings.Contains(err.Error(), strconv.Quote(bad)) {
				t.Errorf("%q does not name %q", err, bad)
			}
			return
		}
		for _, address := range *list.list {
			// A URL needs the % of a zone escaped.
			if u, err := url.Parse("http://" + strings.Replace(address, "%", "%25", 1)); err != nil || u.Host != address || u.Port() == "" {
				t.Errorf("%q is accepted, but is not the host of a URL: %v", address, err)
			}
		}
		if err := again.Set(list.String()); err != nil || !slices.Equal(*again.list, *list.list) {
			t.Errorf("%q prints as %q, which gives %q and %v", text, list, *again.list, err)
		}
	})
}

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
	n, whole := scaled(match[1], power(10, exponent+3*len(match[2])+6*len(match[3])))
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
