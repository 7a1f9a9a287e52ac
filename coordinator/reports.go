package coordinator

import (
	"math"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// topics is a set of the things that a cluster reports.
type topics uint8

const (
	spines topics = 1 << iota
	pairs
	certificates
	everything = spines | pairs | certificates
)

// report is what a cluster last said.
type report struct {
	stale topics
	// spine is the upper hull of the path between its two ports, if it has two.
	spine []exact.Line
	// firstFailure is the time of its first intra- or dual-cluster failure.
	firstFailure float64

	// The lower hull of its edges to the cluster far[i] is the next size[i] of lines, and of hulls.
	far   []int32
	size  []int32
	lines []exact.Line
	hulls *messages.Edges
}

// reports has a report for each cluster number. What is not stale in one holds from now up to the horizon.
//
// The hull of a pair is the one in the later of its two clusters' reports. So when a
// cluster changes, it alone reports again, and what others have said of it lapses.
type reports struct {
	of []report
	// round has the number of the round in which each cluster reported its pairs, or lapsed.
	round []uint64
	// horizon is never before now.
	horizon float64
	// generation rises whenever anything goes stale, as something does with each change to a
	// cluster. Whatever was worked out from the clusters holds while it stays the same.
	generation uint64
}

const lapsed = math.MaxUint64

func (r *reports) expire(cluster int32, stale topics) {
	r.generation++
	r.of[cluster].stale |= stale
	if stale&pairs != 0 {
		r.round[cluster] = lapsed
	}
}

// forget drops the report of a cluster that is new, rebuilt or retired.
func (r *reports) forget(cluster int32) {
	r.of = flat.Extended(r.of, int(cluster)+1, report{})
	r.round = flat.Extended(r.round, int(cluster)+1, lapsed)
	r.of[cluster] = report{}
	r.expire(cluster, everything)
}

// setHorizon keeps the reports if the horizon comes nearer. If it moves on, they are all stale.
func (r *reports) setHorizon(horizon float64) {
	if horizon > r.horizon {
		for cluster := range r.of {
			r.expire(int32(cluster), everything)
		}
	}
	r.horizon = horizon
}

// record takes a cluster's answer to a survey.
func (r *reports) record(cluster int32, asked *messages.Survey, found *messages.Findings, round uint64) {
	report := &r.of[cluster]
	if asked.Spine {
		report.spine = columns.Lines(report.spine[:0], found.Spine)
		report.stale &^= spines
	}
	if asked.Pairs {
		report.far, report.size, report.hulls = found.Far, found.HullSize, found.Hulls
		report.lines = columns.Lines(report.lines[:0], found.Hulls)
		report.stale &^= pairs
		r.round[cluster] = round
	}
	if asked.Certify {
		report.firstFailure = found.FirstFailure
		report.stale &^= certificates
	}
}

// pair is the lower hull of the edges between two clusters: the lines [from, to) of the first one's report.
type pair struct{ cluster, far, from, to int32 }

func (r *reports) hull(p pair) []exact.Line { return r.of[p.cluster].lines[p.from:p.to] }

// eachPair visits the pairs for which a cluster's report is the one in force.
func (r *reports) eachPair(cluster int32, visit func(pair)) {
	report, round := &r.of[cluster], r.round[cluster]
	if round == lapsed {
		return
	}
	from := int32(0)
	for i, far := range report.far {
		to := from + report.size[i]
		if r.round[far] <= round {
			visit(pair{cluster, far, from, to})
		}
		from = to
	}
}
