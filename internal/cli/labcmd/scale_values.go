package labcmd

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/cli/printing"
	"github.com/kinetic-mst/kmst/internal/lab/fleet"
	"github.com/kinetic-mst/kmst/internal/lab/scale"
)

// amount is a range of whole numbers, which may be written as 50k, 1.5M or 1e6.
type amount struct{ least, most int }

var (
	amountPattern = regexp.MustCompile(`^\d+(\.\d+)?([kKM]|[eE]\d+)?$`)
	amountPowers  = strings.NewReplacer("k", "e3", "K", "e3", "M", "e6")
)

func (a amount) parse(text string) (int, error) {
	if amountPattern.MatchString(text) {
		// A float64 would round a long fraction to a whole number.
		x, ok := new(big.Rat).SetString(amountPowers.Replace(text))
		if ok && x.IsInt() && x.Num().IsInt64() {
			if n := x.Num().Int64(); n >= int64(a.least) && n <= int64(a.most) {
				return int(n), nil
			}
		}
	}
	return 0, fmt.Errorf("%q is not a whole number from %d to %s", text, a.least, printing.Grouped(a.most))
}

// amountFlag is one of them.
type amountFlag struct {
	n *int
	amount
}

func (f amountFlag) Type() string   { return "int" }
func (f amountFlag) String() string { return strconv.Itoa(*f.n) }

func (f amountFlag) Set(text string) (err error) {
	*f.n, err = f.parse(text)
	return err
}

// listFlag is several, between commas.
type listFlag struct {
	list *[]int
	amount
	auto bool // is allowed among them
}

func (f listFlag) Type() string { return "list" }

func (f listFlag) String() string {
	labels := make([]string, len(*f.list))
	for i, n := range *f.list {
		labels[i] = scale.Label(n)
	}
	return strings.Join(labels, ",")
}

func (f listFlag) Set(text string) error {
	*f.list = nil
	for item := range strings.SplitSeq(text, ",") {
		item = strings.TrimSpace(item)
		n, err := f.parse(item)
		switch {
		case f.auto && item == scale.Label(scale.Auto):
			n = scale.Auto
		case f.auto && err != nil:
			return fmt.Errorf("%w, or auto", err)
		case err != nil:
			return err
		}
		*f.list = append(*f.list, n)
	}
	return nil
}

// coresFlag is a limit on processor time that Linux can enforce, or 0 until it is set.
type coresFlag struct{ cores *fleet.Cores }

func (f coresFlag) Type() string   { return "float" }
func (f coresFlag) String() string { return fmt.Sprint(*f.cores) }

func (f coresFlag) Set(text string) error {
	x, err := strconv.ParseFloat(text, 64)
	cores := fleet.Cores(x)
	if inRange := cores >= fleet.LeastCores && cores <= mostScaleCores; err != nil || !inRange {
		return fmt.Errorf("%q is not a number of cores from %v to %s", text, fleet.LeastCores, printing.Grouped(mostScaleCores))
	}
	*f.cores = cores
	return nil
}
