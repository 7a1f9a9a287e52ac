package coordinator

import (
	"math"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/engine/partition"
	"github.com/kinetic-mst/kmst/messages"
)

// coldEdges is about the non-tree edges that are far too heavy to matter before the horizon of a sweep. A large window rebuilds
// nearly every cluster, and would move the ends of them all. Instead each is kept once, and stays where it is.
//
// The clusters' answers leave the cold edges out. So they are right only about failures, and only
// up to the time of the ceiling. Publishing sees to that: it gives the cold edges ends again for any other use.
type coldEdges struct {
	// allowed is false where a host may be lost, since a cold edge may be in any cluster.
	allowed bool
	// ceiling is nil unless some edges may be cold.
	ceiling *messages.Ceiling

	// sweeping says that the clusters will be asked only about failures, and likely not beyond the expected horizon.
	sweeping bool
	expected float64
	// renew says that the sweep has used up a horizon and goes on. Few windows do, so even a small one is worth a new ceiling in place of an old one.
	renew bool
	// sample is nil except while a forest is planted. It then has the lines of some of the graph's edges.
	sample []exact.Line
}

// sweepTo begins a stretch in which the clusters are asked only about failures, and returns the function that ends it.
func (c *coldEdges) sweepTo(horizon float64) (end func()) {
	c.sweeping = true
	c.expectHorizon(horizon)
	return func() { c.sweeping, c.renew, c.sample = false, false, nil }
}

func (c *coldEdges) expectHorizon(horizon float64) { c.expected = min(horizon, math.MaxFloat64) }

// hides reports whether cold edges could matter to the next question, which may look as far as the horizon.
func (c *coldEdges) hides(horizon float64) bool {
	return c.ceiling != nil && (!c.sweeping || horizon > c.ceiling.Until)
}

// wanted reports whether a change should come with a new ceiling. That rebuilds all the clusters, so it is for a change that does so anyway.
func (c *coldEdges) wanted(large bool) bool {
	return c.allowed && c.sweeping && (large || c.sample != nil || c.renew && c.ceiling != nil)
}

// Under a ceiling, clusters are this many times as large. They are all rebuilt together, so small ones would only make more pairs.
const coolGrowth = 2

// rebalance is the partition's Rebalance, with a new ceiling if cool. That, or the end of an old one, may give ends to any cluster, so then all are rebuilt.
func (f *forest) rebalance(cool bool) (partition.Plan, []partition.Built) {
	c := &f.cold
	if cool || c.ceiling != nil {
		f.partition.Dissolve()
	}
	plan, built := f.partition.Rebalance(f.clusterSize)
	c.ceiling = nil
	if !cool {
		return plan, built
	}
	if c.sample == nil {
		c.ceiling = f.partition.Ceiling(built, max(c.expected, f.reports().horizon))
		for _, b := range built {
			b.Order.Ends = 0 // No later Edit brings any.
		}
		return plan, built
	}
	var hotShare float64
	c.ceiling, hotShare = f.firstCeiling(built)
	coldEach := int32((1 - hotShare) * float64(f.unfilled) / float64(len(built)))
	for _, b := range built {
		b.Order.Ends, b.Order.Cold = int32(hotShare*float64(b.Order.Ends)), coldEach
	}
	return plan, built
}

// firstCeiling returns a ceiling for a load, or nil, and about what share of the edges will get ends. The scale of time is not
// known yet, so it tries the whole sweep, and then shorter stretches. Each may cost one more window, which is about as
// much work for each node as a cold edge saves. So it stops once a shorter stretch has held back fewer edges than there are nodes.
func (f *forest) firstCeiling(built []partition.Built) (*messages.Ceiling, float64) {
	const enoughHotShare, leastGain, shortening = 0.5, 0.1, 4
	worthwhile := max(float64(f.partition.Nodes())/float64(f.edges), leastGain)
	now, until, last := f.reports().horizon, f.cold.expected, math.Inf(1)
	for until > now {
		ceiling, hot := f.partition.Ceiling(built, until), 0
		for _, l := range f.cold.sample {
			hot += int(flat.Bit(l.Grade(until) <= ceiling.Floor))
		}
		share := float64(hot) / float64(len(f.cold.sample))
		switch gain := last - share; {
		case share <= enoughHotShare || gain >= leastGain && gain < worthwhile:
			return ceiling, share
		case gain < leastGain:
			return nil, 1
		}
		until, last = now+(until/shortening-now/shortening), share
	}
	return nil, 1
}

// sendFilled sends the clusters the edges of a chunk of the load, which are the edits' additions. Any
// cluster may keep a cold edge, so those are simply shared out.
func (f *forest) sendFilled() {
	var cold *messages.Edges
	if f.cold.ceiling != nil {
		cold = f.edits.takeCold(f.cold.ceiling)
	}
	edits, clusters := f.edits.drain(f.partition), f.published.tree.order
	for i, cluster := range clusters {
		if from, to := i*columns.Len(cold)/len(clusters), (i+1)*columns.Len(cold)/len(clusters); from < to {
			edits.of(cluster).Cold = columns.Slice(cold, from, to)
		}
	}
	f.published.sendEdits(edits)
}
