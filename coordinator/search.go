package coordinator

import (
	"cmp"
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// search finds which non-tree edges fail, and when, up to the horizon. The clusters know
// their intra- and dual-cluster failures, and the oracle decides those between them.
//
// It remembers its last answer of each kind. Each is kept with the generation of the
// reports that it came from, and is not used with any other, so nothing has to clear them.
type search struct {
	forest *forest

	// first is the first failure up to the horizon at which it was asked.
	first remembered[float64]
	// failing has the pairs that fail by its time, and so includes all that fail sooner.
	failing remembered[[]failingPair]
	// counted is the latest probe, whose failures the clusters keep until the next.
	counted remembered[census]

	// collected is the working memory of collect.
	collected flat.Ages
}

// remembered is an answer about the time t. Its zero value is of no generation, since a planted forest has had one.
type remembered[T any] struct {
	generation uint64
	t          float64
	answer     T
}

func (r *remembered[T]) isAbout(c *clusters, t float64) bool {
	return r.generation == c.reports.generation && r.t == t
}

func remember[T any](c *clusters, t float64, answer T) remembered[T] {
	return remembered[T]{c.reports.generation, t, answer}
}

// census counts the failures by some time, with a sample of their times. An edge counts up to three times, as in collect.
type census struct {
	failures int
	samples  []sample
	// asked lists the clusters that have them.
	asked []int32
}

// sample stands for weight failures that have happened by time t.
type sample struct{ t, weight float64 }

// newCensus adds up the replies to probes.
func newCensus(round *messages.Round, replies []*messages.Reply) (c census) {
	for i, reply := range replies {
		f := reply.GetFailures()
		c.asked = append(c.asked, round.Orders[i].Cluster)
		c.failures += int(f.Count)
		for _, t := range f.Times {
			c.samples = append(c.samples, sample{t, float64(f.Count) / float64(len(f.Times))})
		}
	}
	return c
}

// quantile is a time by which about so many have failed, and at least one. There must be some.
func (c census) quantile(failures float64) float64 {
	byTime := func(a, b sample) int { return cmp.Compare(a.t, b.t) }
	if !slices.IsSortedFunc(c.samples, byTime) {
		slices.SortFunc(c.samples, byTime)
	}
	t := c.samples[0].t
	for _, s := range c.samples {
		failures -= s.weight
		if failures < 0 {
			break
		}
		t = s.t
	}
	return t
}

func (s *search) freeMemory() { s.collected = flat.Ages{} }

// failingPairs returns the pairs that have failed by t.
func (s *search) failingPairs(c *clusters, now, t float64) []failingPair {
	known := &s.failing
	switch {
	case known.generation != c.reports.generation || t > known.t:
		c.survey(c.tree.order, everything, now)
		*known = remember(c, t, c.oracle().failing(known.answer[:0], t))
	case t < known.t:
		return c.oracle().stillFailing(known.answer, t)
	}
	return known.answer
}

// firstFailure is the time of the next swap, or never if none is within the horizon.
func (s *search) firstFailure(now float64) float64 {
	c := s.forest.clusters()
	horizon := c.reports.horizon
	if s.first.isAbout(c, horizon) {
		return s.first.answer
	}
	c.survey(c.tree.order, everything, now)
	first := never
	for _, cluster := range c.tree.order {
		first = min(first, c.reports.of[cluster].firstFailure)
	}
	first = min(first, c.oracle().firstFailure(s.failingPairs(c, now, min(first, horizon))))
	if first > horizon {
		first = never
	}
	s.first = remember(c, horizon, first)
	return first
}

// probeRound asks the clusters that have failures by t, and no others, to count them or to collect them.
func (s *search) probeRound(c *clusters, now, t float64, collect bool) *messages.Round {
	probes := make([]*messages.Probe, len(c.partition.Clusters))
	for _, p := range s.failingPairs(c, now, t) {
		if probes[p.cluster] == nil {
			probes[p.cluster] = &messages.Probe{Thresholds: new(messages.Edges)}
		}
		columns.Add(probes[p.cluster].Thresholds, p.far, 0, p.heaviest)
	}
	round := &messages.Round{Scene: &messages.Scene{Now: now, Until: t}}
	for _, id := range c.tree.order {
		if probes[id] == nil && c.reports.of[id].firstFailure <= t {
			probes[id] = new(messages.Probe)
		}
		if probes[id] != nil {
			probes[id].Collect = collect
			round.Orders = append(round.Orders, probeOrder(id, probes[id]))
		}
	}
	return round
}

func probeOrder(cluster int32, probe *messages.Probe) *messages.Order {
	return &messages.Order{Cluster: cluster, Kind: &messages.Order_Probe{Probe: probe}}
}

// count takes a census of the failures by t.
func (s *search) count(now, t float64) census {
	c := s.forest.clusters()
	if !s.counted.isAbout(c, t) {
		round := s.probeRound(c, now, t, false)
		s.counted = remember(c, t, newCensus(round, c.send(round)))
	}
	return s.counted.answer
}

// countWithin takes a census of the intra- and dual-cluster failures of some clusters by t, which is within the horizon.
func (s *search) countWithin(ids []int32, now, t float64) census {
	c := s.forest.clusters()
	c.survey(ids, certificates, now)
	round := &messages.Round{Scene: &messages.Scene{Now: now, Until: t}}
	for _, id := range ids {
		round.Orders = append(round.Orders, probeOrder(id, &messages.Probe{Thorough: true}))
	}
	return newCensus(round, s.sendOtherProbes(c, round))
}

// sendOtherProbes sends any probes but those of count, after which the clusters no longer keep what that found.
func (s *search) sendOtherProbes(c *clusters, round *messages.Round) []*messages.Reply {
	s.counted = remembered[census]{}
	return c.send(round)
}

// timeWith returns a time up to end by which there are not many more failures
// than target, and their number. If there are any by end, there are some by that
// time, and it exceeds the target only where they all come at one instant.
//
// Each trial time is a quantile of the crossings found at the last, so the
// search needs no notion of scale. It ends because each is earlier than the last.
func (s *search) timeWith(target int, now, end float64) (t float64, failures int) {
	// After so many trials the samples are misleading, and each further one aims half as high.
	const trustedTrials = 3
	t, aim := end, float64(target)
	for trial := 0; ; trial++ {
		found := s.count(now, t)
		if found.failures <= target+target/20 {
			return t, found.failures
		}
		if trial >= trustedTrials {
			aim /= 2
		}
		if sooner := found.quantile(aim); sooner < t {
			t = sooner
			continue
		}
		if s.count(now, exact.Before(t)).failures == 0 {
			return t, found.failures
		}
		t = exact.Before(t)
	}
}

// collect returns the non-tree edges that have failed by t, each once.
func (s *search) collect(now, t float64) []siteEdge {
	c := s.forest.clusters()
	round := new(messages.Round)
	if s.counted.isAbout(c, t) {
		for _, id := range s.counted.answer.asked {
			round.Orders = append(round.Orders, probeOrder(id, &messages.Probe{Again: true}))
		}
	} else {
		round = s.probeRound(c, now, t, true)
	}
	replies, total := s.sendOtherProbes(c, round), 0
	for _, reply := range replies {
		total += int(reply.GetFailures().Count)
	}
	// An edge may be reported more than once: for each of its ends, and for the way between them.
	failed := make([]siteEdge, 0, total)
	s.collected.Reset(total)
	for _, reply := range replies {
		ends := reply.GetFailures().Ends
		for i, id := range ends.Id {
			isNew := s.collected.Add(id)
			if isNew {
				failed = append(failed, siteEdgeAt(ends, i))
			}
		}
	}
	return failed
}
