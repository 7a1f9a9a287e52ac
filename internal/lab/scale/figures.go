package scale

import (
	"cmp"
	"slices"
	"strings"
)

// each is by node. Like all figures, it is for a result whose phases have run.
func (r *Result) each(figure func(*host) float64) []float64 {
	values := make([]float64, len(r.hosts))
	for i := range r.hosts {
		values[i] = figure(&r.hosts[i])
	}
	return values
}

// spent is by node.
func (r *Result) spent(g gauge, first, last stage) []float64 {
	return r.each(func(h *host) float64 { return h.spent(g, first, last) })
}

// total is over all nodes, in one stage.
func (r *Result) total(s stage, gauges ...gauge) (total float64) {
	for _, g := range gauges {
		total += sum(r.spent(g, s, s))
	}
	return total
}

func (r *Result) swaps() float64 {
	return r.phases[sweeping].total(func(s state) float64 { return float64(s.summary.Swaps) })
}

func (r *Result) streamed() float64 {
	return r.phases[streaming].total(func(s state) float64 { return float64(s.updates) })
}

// reached is the clock of the graph that the sweep has left furthest behind.
func (r *Result) reached() float64 {
	return slices.MinFunc(r.phases[sweeping].graphs, func(a, b state) int { return cmp.Compare(a.summary.T, b.summary.T) }).summary.T
}

func (r *Result) seconds(s stage) float64 { return r.phases[s].took.Seconds() }

func (r *Result) swapsPerSecond() float64   { return ratio(r.swaps(), r.seconds(sweeping)) }
func (r *Result) updatesPerSecond() float64 { return ratio(r.streamed(), r.seconds(streaming)) }
func (r *Result) callsPerSecond() float64 {
	return ratio(float64(len(r.latencies)), r.seconds(calling))
}

func (r *Result) p50() float64 { return 1000 * percentile(r.latencies, 50) }
func (r *Result) p99() float64 { return 1000 * percentile(r.latencies, 99) }

// messagesPerSwap is the engine's own count, which starts again if that is rebuilt.
func (r *Result) messagesPerSwap() float64 {
	sent := func(s state) float64 { return float64(s.stats.Messages) }
	messages := r.phases[sweeping].total(sent) - r.phases[loading].total(sent)
	// Not the total, which is unknown if the cause was the loss of a node.
	rebuilt := slices.ContainsFunc(r.spent(engineBuilds, sweeping, sweeping), func(builds float64) bool { return builds > 0 })
	if messages < 0 || rebuilt {
		return unknown
	}
	return ratio(messages, r.swaps())
}

func (r *Result) networkMessagesPerSwap() float64 {
	return ratio(r.total(sweeping, actorMessages), r.swaps())
}

func (r *Result) bytesPerSwap() float64 {
	return ratio(r.total(sweeping, actorSent, raftSent), r.swaps())
}

func (r *Result) cpu() []float64 { return r.spent(cpuSeconds, loading, calling) }

func (h *host) peak() float64      { return h.readings[stages].value(peakBytes) }
func (r *Result) peaks() []float64 { return r.each((*host).peak) }

func (r *Result) balance() float64 {
	return balance(r.each(func(h *host) float64 { return float64(h.edges) }))
}

func (r *Result) coordinatorShare(s stage) float64 {
	return ratio(r.total(s, coordinatorSeconds), r.total(s, coordinatorSeconds, clusterSeconds))
}

func (r *Result) leaderShare() float64 {
	leader := slices.IndexFunc(r.hosts, func(h host) bool { return h.role == "leader" })
	return ratio(r.hosts[leader].spent(cpuSeconds, sweeping, sweeping), r.total(sweeping, cpuSeconds))
}

// rebuilds leaves out each graph's first engine.
func (r *Result) rebuilds() float64 {
	return sum(r.spent(engineBuilds, loading, calling)) - float64(r.Graphs)
}

// cut lists the phases that the limit ended.
func (r *Result) cut() string {
	var names []string
	for s, p := range r.phases {
		if p.cut {
			names = append(names, stageNames[s])
		}
	}
	return strings.Join(names, " ")
}
