package kmst

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/model"
)

// allForests lists the costs of every spanning forest of a tiny graph.
func allForests(edges []Edge) (costs []Corner) {
	most := 0
	for chosen := range 1 << len(edges) {
		part, size, total := map[string]string{}, 0, Corner{}
		find := func(v string) string {
			for part[v] != "" {
				v = part[v]
			}
			return v
		}
		for i, e := range edges {
			if u, v := find(e.U), find(e.V); chosen>>i&1 == 1 && u != v {
				part[u], size, total = v, size+1, Corner{total.Cost1 + e.W, total.Cost2 + e.Slope}
			}
		}
		if size > most {
			most, costs = size, nil
		}
		if size == most {
			costs = append(costs, total)
		}
	}
	return costs
}

// lowerHull is exact for whole numbers.
func lowerHull(points []Corner) (hull []Corner) {
	for _, p := range slices.SortedFunc(slices.Values(points), func(a, b Corner) int { return cmp.Or(cmp.Compare(a.Cost1, b.Cost1), cmp.Compare(a.Cost2, b.Cost2)) }) {
		if len(hull) > 0 && p.Cost2 >= hull[len(hull)-1].Cost2 {
			continue
		}
		for n := len(hull); n > 1; n-- {
			if a, b := hull[n-2], hull[n-1]; (b.Cost1-a.Cost1)*(p.Cost2-a.Cost2) > (b.Cost2-a.Cost2)*(p.Cost1-a.Cost1) {
				break
			}
			hull = hull[:n-1]
		}
		hull = append(hull, p)
	}
	return hull
}

func costsOf(edges []Edge) (total Corner) {
	for _, e := range edges {
		total = Corner{total.Cost1 + e.W, total.Cost2 + e.Slope}
	}
	return total
}

func TestTwoCostsAgainstEveryForest(t *testing.T) {
	for seed := range uint64(300) {
		random := rand.New(rand.NewPCG(seed, 8))
		edges := []Edge{{U: "0", V: "1", W: 3, Slope: 3}}
		for i := range random.IntN(9) {
			edges = append(edges, Edge{fmt.Sprint(random.IntN(5)), fmt.Sprint(random.IntN(5)), fmt.Sprint(i), float64(random.IntN(12) - 4), float64(1 + random.IntN(9))})
		}
		opts, sign := Options{Maximum: seed%2 == 1}, 1-2*float64(seed%2)
		turn := func(c Corner) Corner { return Corner{sign*c.Cost1 + 0, sign*c.Cost2 + 0} }
		var all []Corner
		for _, c := range allForests(edges) {
			all = append(all, turn(c))
		}
		curve, err := Tradeoff(t.Context(), FromEdges(slices.Values(edges)), opts)
		if want := lowerHull(all); err != nil || !slices.EqualFunc(curve.Corners, want, func(got, want Corner) bool { return turn(got) == want }) {
			t.Fatalf("seed %d: got %v and %v, want %v", seed, curve, err, want)
		}

		budget := all[random.IntN(len(all))].Cost2 - float64(random.IntN(2))
		i, bound, found := curve.Within(sign * budget)
		best := math.Inf(1)
		for _, c := range all {
			if c.Cost2 <= budget {
				best = min(best, c.Cost1)
			}
		}
		chosen := turn(curve.Corners[i])
		if found != !math.IsInf(best, 1) || found && (chosen.Cost2 > budget || sign*bound > best || i > 0 && (turn(curve.Corners[i-1]).Cost2 <= budget || sign*bound <= turn(curve.Corners[i-1]).Cost1)) {
			t.Fatalf("seed %d: within %v is corner %d of %v, with the bound %v; the best is %v", seed, budget, i, curve.Corners, bound, best)
		}
		if forest := curve.Forest(i); costsOf(forest) != curve.Corners[i] || len(allForests(forest)) != 1 {
			t.Fatalf("seed %d: corner %d has the forest %v", seed, i, forest)
		}

		corner, forest, err := BestRatio(t.Context(), FromEdges(slices.Values(edges)), opts)
		better := func(c Corner) bool { return c.Cost1/c.Cost2*sign < corner.Cost1/corner.Cost2*sign }
		if err != nil || costsOf(forest) != corner || !slices.Contains(all, turn(corner)) || slices.ContainsFunc(all, better) {
			t.Fatalf("seed %d: the best ratio is %v, of %v: %v", seed, corner, all, err)
		}
	}
}

func TestRatioNeedsPositiveCosts(t *testing.T) {
	for text, want := range map[string]string{"a b 1 1\nb c 2 0\n": "g:2: ", "a a 1 1\n": "no edges"} {
		_, _, err := BestRatio(t.Context(), FromReader(strings.NewReader(text), "g", ReadOptions{}), Options{})
		if !errors.Is(err, ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

// The maximum of a graph is the oracle's minimum of its negation.
func TestMaximumAgreesWithOracle(t *testing.T) {
	negate := func(e *model.Edge) { e.W, e.Slope = model.Unsigned(-e.W), model.Unsigned(-e.Slope) }
	for seed := range uint64(60) {
		s := oracle.NewScenario(seed*613, 40)
		opts := contestants[seed%2*(seed/2%5)]
		if opts.From, opts.Maximum = s.From, true; !opts.clustered() {
			s.Ops = slices.DeleteFunc(s.Ops, func(op model.Op) bool { return op.Kind == model.OpAdvance || op.Kind == model.OpNext })
		}
		g := oracleOf(t, s.From, s.Edges)
		var want []string
		for i, op := range s.Ops {
			records, _ := g.Apply(op)
			for _, r := range records {
				r.Op, r.Weight, r.Slope = i, model.Unsigned(-r.Weight), model.Unsigned(-r.Slope)
				for i := range r.Edges {
					negate(&r.Edges[i])
				}
				want = append(want, fmt.Sprintf("%T%[1]v", publicRecord(&r)))
			}
			negate(&s.Ops[i].Edge)
		}
		for i := range s.Edges {
			negate(&s.Edges[i])
		}
		got := transcript(t, s.Edges, s.Ops, opts, len(s.Ops)+1)
		for i := range got {
			got[i] = strings.NewReplacer("-0 ", "0 ", "-0}", "0}").Replace(got[i])
		}
		sameLines(t, opts, got[:len(got)-1], want)
	}
}
