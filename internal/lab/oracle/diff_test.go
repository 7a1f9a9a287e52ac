package oracle

import (
	"math"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/model"
)

func TestDiff(t *testing.T) {
	names := []model.Name{{U: "a", V: "b"}}
	blank := []model.Record{{}}
	for field, r := range map[string]model.Record{
		"Kind": {Kind: model.RecordSwap}, "Op": {Op: 1}, "T": {T: 1}, "Out": {Out: names}, "In": {In: names},
		"Edges":  {Edges: []model.Edge{{W: 1}}},
		"Weight": {Weight: math.NaN()}, "Slope": {Slope: 1}, "Components": {Components: 1},
	} {
		records := []model.Record{r}
		if diff := Diff(records, blank); !strings.Contains(diff, "differs in "+field) {
			t.Errorf("a difference in %s is described as %q", field, diff)
		}
		if diff := Diff(records, records); diff != "" {
			t.Error(diff)
		}
	}
	if Diff(blank, nil) == "" || Diff(nil, blank) == "" {
		t.Error("a difference in length went unnoticed")
	}
	if diff := Diff([]model.Record{{In: []model.Name{}}}, blank); diff != "" {
		t.Error(diff)
	}
}
