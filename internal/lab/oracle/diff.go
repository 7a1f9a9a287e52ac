package oracle

import (
	"fmt"
	"math"
	"slices"

	"github.com/kinetic-mst/kmst/internal/model"
)

// Diff describes the first difference between two lists of records, or returns
// "" if there is none. NaN equals NaN, and a nil list equals an empty one.
func Diff(got, want []model.Record) string {
	for i := range min(len(got), len(want)) {
		if field := differingField(got[i], want[i]); field != "" {
			return fmt.Sprintf("record %d differs in %s:\n got %+v\nwant %+v", i, field, got[i], want[i])
		}
	}
	switch {
	case len(got) > len(want):
		return fmt.Sprintf("got %d records, want %d; the first extra one is %+v", len(got), len(want), got[len(want)])
	case len(got) < len(want):
		return fmt.Sprintf("got %d records, want %d; the first missing one is %+v", len(got), len(want), want[len(got)])
	}
	return ""
}

func differingField(a, b model.Record) string {
	switch {
	case a.Kind != b.Kind:
		return "Kind"
	case a.Op != b.Op:
		return "Op"
	case !sameFloat(a.T, b.T):
		return "T"
	case !slices.Equal(a.Out, b.Out):
		return "Out"
	case !slices.Equal(a.In, b.In):
		return "In"
	case !slices.Equal(a.Edges, b.Edges):
		return "Edges"
	case !sameFloat(a.Weight, b.Weight):
		return "Weight"
	case !sameFloat(a.Slope, b.Slope):
		return "Slope"
	case a.Components != b.Components:
		return "Components"
	}
	return ""
}

func sameFloat(a, b float64) bool { return a == b || math.IsNaN(a) && math.IsNaN(b) }
