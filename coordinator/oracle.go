package coordinator

import (
	"fmt"

	"github.com/kinetic-mst/kmst/hullshard"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// failingPair is a pair whose lightest edge is lighter than the heaviest link on the way between its clusters.
type failingPair struct {
	pair
	lightest, heaviest exact.Line
}

// oracle decides which pairs of clusters have an inter-cluster failure by a given time,
// up to the horizon. The clusters' spines and pairs must have been surveyed.
type oracle struct {
	tree    *contracted
	reports *reports
}

func (c *clusters) oracle() oracle { return oracle{&c.tree, &c.reports} }

// failing appends all the pairs that have failed by t.
func (o oracle) failing(list []failingPair, t float64) []failingPair {
	o.tree.weigh(o.reports.of, t)
	for _, cluster := range o.tree.order {
		o.reports.eachPair(cluster, func(p pair) { list = o.judge(list, p, t) })
	}
	return list
}

// stillFailing returns those of some pairs that have failed by the earlier time t. A
// failure lasts, so no other pair has.
func (o oracle) stillFailing(later []failingPair, t float64) []failingPair {
	list := make([]failingPair, 0, len(later))
	if len(later) > 0 {
		o.tree.weigh(o.reports.of, t)
	}
	for _, p := range later {
		list = o.judge(list, p.pair, t)
	}
	return list
}

// judge appends p if it has failed by the time t for which the tree was weighed.
func (o oracle) judge(list []failingPair, p pair, t float64) []failingPair {
	v := o.tree.heaviestBetween(p.cluster, p.far)
	if v == flat.None {
		return list
	}
	hull := o.reports.hull(p)
	lightest, heaviest := hull[hullshard.Lightest(hull, t)], o.tree.links[v]
	if exact.Less(lightest, heaviest, t) {
		return append(list, failingPair{p, lightest, heaviest})
	}
	return list
}

// firstFailure is the parametric search. It is given the pairs that have failed by some time, and
// returns when the first of them does, or never if there are none. The oracle, asked just before the
// best time so far, names crossings that are sooner still, until it names none.
func (o oracle) firstFailure(failing []failingPair) float64 {
	first := never
	for len(failing) > 0 {
		sooner := never
		for _, p := range failing {
			sooner = min(sooner, exact.Crossing(p.heaviest, p.lightest))
		}
		if sooner >= first {
			panic(fmt.Sprintf("the inter-cluster search made no progress from t = %v", first))
		}
		first = sooner
		failing = o.stillFailing(failing, exact.Before(first))
	}
	return first
}
