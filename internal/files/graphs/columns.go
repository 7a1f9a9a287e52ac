package graphs

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// These are the usual names of the columns of numbers, folded, best first.
var (
	weightNames = tables.WeightNames
	slopeNames  = []string{"slope"}
)

// errEnds ends the message for a header in which the ends cannot be found.
var errEnds = errors.New("the ends of an edge")

var positionalNames = []string{"source", "target", "weight", "slope"}

// namedLayout gives the columns their roles: first those that opts chooses, then
// those with the usual names. It uses up the header.
func namedLayout(h *tables.Header, opts *text.Options, weights []string) (l *layout, err error) {
	l = &layout{names: h.Names, minCells: len(h.Names), slopeIsEnd: opts.EndWeight != "", decimal: text.NewDecimalMark(opts)}
	l.refusesSpareNumbers, l.named = opts.RandomWeights == nil && opts.Weight != text.NoColumn, true
	ends := h.UsualEnds()
	roles := []struct {
		column       *int
		flag, chosen string
		usual        []string
	}{
		{&l.source, "--source", opts.Source, []string{ends.Source}},
		{&l.target, "--target", opts.Target, []string{ends.Target}},
		{&l.weight, "--weight", opts.Weight, weights},
		{&l.slope, "--slope", opts.Slope, slopeNames},
	}
	if l.slopeIsEnd {
		roles[3].flag, roles[3].chosen = "--end-weight", opts.EndWeight
	}
	for i := 2; i < len(roles); i++ {
		if r := &roles[i]; r.chosen == text.NoColumn && r.flag != "--end-weight" {
			r.chosen, r.usual = "", nil
		}
	}
	for _, r := range roles {
		*r.column, err = h.Choose(r.flag, r.chosen)
		if err != nil {
			return nil, err
		}
	}
	for _, r := range roles {
		if *r.column != tables.Absent {
			continue
		}
		*r.column, err = h.Recognise(r.flag, r.usual)
		if err != nil {
			return nil, err
		}
	}
	switch {
	case l.source == tables.Absent || l.target == tables.Absent:
		return nil, text.Advise(fmt.Errorf("cannot tell which of the columns %s are %w", text.QuoteAll(h.Names), errEnds), "choose them with --source and --target")
	case l.source == l.target:
		return nil, fmt.Errorf("--source and --target are both column %s", text.Quote(h.Names[l.source]))
	}
	return l, nil
}

// positionalLayout returns the layout of rows u,v[,w[,slope]] without a header, after margin
// empty cells. The first row's cells say whether there are weights. A slope is optional on
// every row.
func positionalLayout(margin, cells int, opts *text.Options) *layout {
	l := &layout{source: margin, target: margin + 1, weight: margin + 2, slope: margin + 3, minCells: margin + 3, decimal: text.NewDecimalMark(opts)}
	l.names = append(make([]string, margin), positionalNames...)
	if cells <= margin+2 {
		l.names, l.minCells, l.weight, l.slope = l.names[:margin+2], margin+2, tables.Absent, tables.Absent
	}
	if opts.Weight == text.NoColumn {
		l.weight = tables.Absent
	}
	if opts.Slope == text.NoColumn {
		l.slope = tables.Absent
	}
	return l
}

// numberedLayout returns the layout of rows without a header whose columns are chosen by
// number.
func numberedLayout(cells int, opts text.Options) (*layout, error) {
	names := make([]string, cells)
	for i := range names {
		names[i] = strconv.Itoa(i + 1)
	}
	opts.Source, opts.Target = cmp.Or(opts.Source, "1"), cmp.Or(opts.Target, "2")
	l, err := namedLayout(tables.NewHeader(names), &opts, nil)
	if err != nil {
		return nil, err
	}
	if l.weight == l.source || l.weight == l.target {
		return nil, fmt.Errorf("column %d is both the weight and an end; choose the ends with --source and --target", l.weight+1)
	}
	l.refusesSpareNumbers, l.named = false, false
	return l, nil
}

func namesNumbers(h *tables.Header) bool {
	return slices.ContainsFunc(weightNames, h.Has) || slices.ContainsFunc(slopeNames, h.Has)
}
