package cli

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/scale"
)

// amount is a range of whole numbers, which may be written as 50k, 1.5M or 1e6.
type amount struct{ least, most int }

var (
	amountPattern = regexp.MustCompile(`^\d+(\.\d+)?([kKM]|[eE]\d+)?$`)
	amountPowers  = strings.NewReplacer("k", "e3", "K", "e3", "M", "e6")
)

func (a amount) parse(text string) (int, error) {
	x, err := strconv.ParseFloat(amountPowers.Replace(text), 64)
	if err != nil || !amountPattern.MatchString(text) || x != math.Trunc(x) || x < float64(a.least) || x > float64(a.most) {
		return 0, fmt.Errorf("%q is not a whole number from %d to %s", text, a.least, grouped(a.most))
	}
	return int(x), nil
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
