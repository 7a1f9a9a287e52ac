package bench

import (
	"strings"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst"
)

// triangle has three rounds of one update each.
func triangle(limit time.Duration) *Trial {
	t := &Trial{Runs: 3, Limit: limit}
	t.Unit, t.Edges = Update, []kmst.Edge{{U: "a", V: "b", W: 1}, {U: "b", V: "c", W: 2}, {U: "a", V: "c", W: 4}}
	for _, w := range []float64{3, 0.5, 9} {
		t.Ops = append(t.Ops, kmst.Set(kmst.Edge{U: "a", V: "c", W: w}), kmst.AskTotal())
		t.Rounds = append(t.Rounds, len(t.Ops))
	}
	return t
}

func TestASlowEngineIsSampled(t *testing.T) {
	for limit, want := range map[time.Duration]int{0: 1, time.Hour: 3} {
		r, err := triangle(limit).Measure(t.Context(), kmst.Options{Engine: kmst.Kruskal})
		if err != nil || r.Rounds != want || r.Units != want {
			t.Errorf("with a limit of %v: %d rounds and %d updates, %v; want %d", limit, r.Rounds, r.Units, err, want)
		}
	}
}

func TestADifferentAnswerFailsTheTrial(t *testing.T) {
	trial := triangle(time.Hour)
	for _, engine := range []kmst.Engine{kmst.Clusters, kmst.Sqrt} {
		if _, err := trial.Measure(t.Context(), kmst.Options{Engine: engine}); err != nil {
			t.Fatal(err)
		}
	}
	_, err := trial.Measure(t.Context(), kmst.Options{Maximum: true})
	if err == nil || !strings.Contains(err.Error(), "query 1 gave the total 5, and an earlier run gave 3") {
		t.Errorf("got %v", err)
	}
}
