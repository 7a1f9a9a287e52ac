package cmdline

import (
	"errors"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/pflag"
)

// Size is a number of bytes.
func Size(bytes *int64) pflag.Value { return sizeFlag{bytes} }

type sizeFlag struct{ bytes *int64 }

func (f sizeFlag) Type() string { return "size" }

func (f sizeFlag) String() string {
	n, units := *f.bytes, []string{"", "KiB", "MiB", "GiB", "TiB"}
	for n != 0 && n%1024 == 0 && len(units) > 1 {
		n, units = n/1024, units[1:]
	}
	return strconv.FormatInt(n, 10) + units[0]
}

// As in Kubernetes, the B may be left out, and an i makes the unit a power of 1024.
var sizePattern = regexp.MustCompile(`^(\d+(?:\.\d+)?) ?(?:([kmgtp])(i?))?b?$`)

func (f sizeFlag) Set(text string) error {
	match := sizePattern.FindStringSubmatch(strings.ToLower(text))
	if match == nil {
		return errors.New("it must be a size such as 4096, 500MB or 1.5GiB")
	}
	size, _ := new(big.Rat).SetString(match[1]) // the pattern admits only decimals
	if prefix := match[2]; prefix != "" {
		base := big.NewRat(1000, 1)
		if match[3] == "i" {
			base.SetInt64(1024)
		}
		for range strings.Index("kmgtp", prefix) + 1 {
			size.Mul(size, base)
		}
	}
	whole := new(big.Int).Quo(size.Num(), size.Denom())
	if !whole.IsInt64() {
		return errors.New("it is too large")
	}
	*f.bytes = whole.Int64()
	return nil
}
