package coordinator

import (
	"cmp"
	"slices"

	"github.com/kinetic-mst/kmst/hullshard"
	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// failingPair is a pair whose lightest edge is lighter than the heaviest on the
// way between its clusters.
type failingPair struct {
	pair
	lightest, heaviest exact.Line
}

// findings caches what the searches have learnt, until the clusters change.
type findings struct {
	firstKnown bool
	first      float64

	pairsKnown bool
	pairsAt    float64
	pairs      []failingPair // a failure lasts, so these include all that fail sooner

	countKnown bool
	countAt    float64
	count      int
	samples    []sample
	counted    []int32 // the clusters of the last probe
}

func (f *findings) clear() { f.firstKnown, f.pairsKnown, f.countKnown = false, false, false }

// judge is the inter-cluster oracle. It appends p to failing if it has failed
// by the time t for which the tree was weighed.
func (c *coordinator) judge(failing []failingPair, p pair, t float64) []failingPair {
	v := c.tree.heaviestBetween(p.cluster, p.far)
	if v == flat.None {
		return failing
	}
	hull := c.reports.hull(p)
	if lightest := hull[hullshard.Lightest(hull, t)]; exact.Less(lightest, c.tree.links[v], t) {
		return append(failing, failingPair{p, lightest, c.tree.links[v]})
	}
	return failing
}

// stillFailing returns those of the pairs that have failed by the earlier time t.
func (c *coordinator) stillFailing(pairs []failingPair, t float64) (failing []failingPair) {
	if len(pairs) > 0 {
		c.tree.weigh(c.reports.of, t)
	}
	for _, p := range pairs {
		failing = c.judge(failing, p.pair, t)
	}
	return failing
}

// failingPairs returns the pairs that have failed by t, within the horizon.
func (c *coordinator) failingPairs(t float64) []failingPair {
	known := &c.outlook.findings
	if known.pairsKnown && t < known.pairsAt {
		return c.stillFailing(known.pairs, t)
	}
	if !known.pairsKnown || t > known.pairsAt {
		c.survey(c.tree.order, everything)
		c.tree.weigh(c.reports.of, t)
		known.pairsKnown, known.pairsAt, known.pairs = true, t, known.pairs[:0]
		for _, cluster := range c.tree.order {
			c.reports.eachPair(cluster, func(p pair) { known.pairs = c.judge(known.pairs, p, t) })
		}
	}
	return known.pairs
}

// firstFailure is the time of the next swap, or +Inf if none is within the horizon.
//
// The clusters report their first intra- and dual-cluster failures. The first
// inter-cluster one is found by parametric search: the oracle, asked at the
// best time so far, names crossings that are sooner still, until it names none.
func (c *coordinator) firstFailure() float64 {
	known := &c.outlook.findings
	if known.firstKnown {
		return known.first
	}
	c.survey(c.tree.order, everything)
	first := never
	for _, cluster := range c.tree.order {
		first = min(first, c.reports.of[cluster].firstFailure)
	}
	if first > c.outlook.horizon {
		first = never
	}
	for failing := c.failingPairs(min(first, c.outlook.horizon)); len(failing) > 0; {
		for _, p := range failing {
			first = min(first, exact.Crossing(p.heaviest, p.lightest))
		}
		failing = c.stillFailing(failing, exact.Before(first))
	}
	known.firstKnown, known.first = true, first
	return first
}

// probe asks the clusters that have failures by t, and no others, about them.
func (c *coordinator) probe(t float64, collect bool) []*messages.Reply {
	known := &c.outlook.findings
	if collect && known.countKnown && known.countAt == t {
		known.countKnown = false // the clusters answer once
		round, again := new(messages.Round), &messages.Order_Probe{Probe: &messages.Probe{Again: true}}
		for _, id := range known.counted {
			round.Orders = append(round.Orders, &messages.Order{Cluster: id, Kind: again})
		}
		return c.send(round)
	}
	orders := make([]*messages.Probe, len(c.forest.Clusters))
	for _, p := range c.failingPairs(t) {
		if orders[p.cluster] == nil {
			orders[p.cluster] = &messages.Probe{Thresholds: new(messages.Edges)}
		}
		columns.Add(orders[p.cluster].Thresholds, p.far, 0, p.heaviest)
	}
	round := &messages.Round{Scene: &messages.Scene{Now: c.now, Until: t}}
	known.countKnown, known.counted = false, known.counted[:0]
	for _, id := range c.tree.order {
		if orders[id] == nil && c.reports.of[id].firstFailure <= t {
			orders[id] = new(messages.Probe)
		}
		if orders[id] != nil {
			orders[id].Collect, known.counted = collect, append(known.counted, id)
			round.Orders = append(round.Orders, &messages.Order{Cluster: id, Kind: &messages.Order_Probe{Probe: orders[id]}})
		}
	}
	return c.send(round)
}

// sample stands for weight failures that have happened by time t.
type sample struct{ t, weight float64 }

// count returns the number of failures by t, and a sample of their times.
func (c *coordinator) count(t float64) (int, []sample) {
	known := &c.outlook.findings
	if !known.countKnown || known.countAt != t {
		known.count, known.samples = sampleFailures(known.samples[:0], c.probe(t, false))
		known.countKnown, known.countAt = true, t
	}
	return known.count, known.samples
}

// sampleFailures adds up the replies to probes, and appends their samples.
func sampleFailures(samples []sample, replies []*messages.Reply) (int, []sample) {
	count := 0
	for _, reply := range replies {
		f := reply.GetFailures()
		count += int(f.Count)
		for _, when := range f.Times {
			samples = append(samples, sample{when, float64(f.Count) / float64(len(f.Times))})
		}
	}
	return count, samples
}

// search returns a time up to end by which there are not many more failures
// than target, and their number. If there are any by end, there are some by that
// time, and it exceeds the target only where they all come at one instant.
//
// Each trial time is a quantile of the crossings found at the last, so the
// search needs no notion of scale.
func (c *coordinator) search(end float64, target int) (t float64, failures int) {
	const patience = 3
	t, aim := end, float64(target)
	for trial := 0; ; trial++ {
		failures, samples := c.count(t)
		if failures <= target+target/20 {
			return t, failures
		}
		if trial >= patience {
			aim /= 2
		}
		if sooner := quantile(samples, aim); sooner < t {
			t = sooner
			continue
		}
		if before, _ := c.count(exact.Before(t)); before == 0 {
			return t, failures
		}
		t = exact.Before(t)
	}
}

// quantile is the time of the last sample within the given weight, or else of the first.
func quantile(samples []sample, weight float64) float64 {
	slices.SortFunc(samples, func(a, b sample) int { return cmp.Compare(a.t, b.t) })
	t := samples[0].t
	for _, s := range samples {
		if weight -= s.weight; weight < 0 {
			break
		}
		t = s.t
	}
	return t
}

// collect returns the non-tree edges that have failed by t, each once.
func (c *coordinator) collect(t float64) []siteEdge {
	replies, total := c.probe(t, true), 0
	for _, reply := range replies {
		total += int(reply.GetFailures().Count)
	}
	failed, seen := make([]siteEdge, 0, total), &c.skeleton.ages
	seen.Reset(total)
	for _, reply := range replies {
		ends := reply.GetFailures().Ends
		for i, id := range ends.Id {
			if seen.Add(id) {
				failed = append(failed, siteEdge{ends.U[i], ends.V[i], columns.Line(ends, i)})
			}
		}
	}
	return failed
}
