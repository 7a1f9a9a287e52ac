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

// report is what a cluster last said. What is not stale holds up to the horizon.
type report struct {
	stale        topics
	spine        []exact.Line
	firstFailure float64

	far   []int32 // the hull toward far[i] is the next size[i] of lines, and of hulls
	size  []int32
	lines []exact.Line
	hulls *messages.Edges
}

// reports is indexed by cluster.
//
// The hull of a pair is the one in the later of its two clusters' reports. So
// when a cluster changes, it alone reports again, and what others said of it lapses.
type reports struct {
	of    []report
	round []uint64 // of the cluster's pair hulls, or lapsed
}

const lapsed = math.MaxUint64

func (r *reports) expire(cluster int32, stale topics) {
	r.of[cluster].stale |= stale
	if stale&pairs != 0 {
		r.round[cluster] = lapsed
	}
}

// forget drops the report of a cluster that is new, rebuilt or retired.
func (r *reports) forget(cluster int32) {
	r.of, r.round = flat.Extended(r.of, int(cluster)+1, report{}), flat.Extended(r.round, int(cluster)+1, lapsed)
	r.of[cluster] = report{}
	r.expire(cluster, everything)
}

// pair is the lower hull of the edges between two clusters, within the report of the first.
type pair struct{ cluster, far, from, to int32 }

func (r *reports) hull(p pair) []exact.Line { return r.of[p.cluster].lines[p.from:p.to] }

// eachPair visits the pairs for which a cluster's report is the one in force.
func (r *reports) eachPair(cluster int32, visit func(pair)) {
	row, round := &r.of[cluster], r.round[cluster]
	if round == lapsed {
		return
	}
	from := int32(0)
	for i, far := range row.far {
		to := from + row.size[i]
		if r.round[far] <= round {
			visit(pair{cluster, far, from, to})
		}
		from = to
	}
}

// survey brings the reports of the given clusters up to date on the given topics.
func (c *coordinator) survey(clusters []int32, wanted topics) {
	scene := &messages.Scene{Now: c.now, Until: c.outlook.horizon, Position: c.tree.top, Fleeting: c.settings.Batch == 0 && c.upheaval()}
	round := &messages.Round{Scene: scene}
	for _, id := range clusters {
		if !c.tree.hasSpine(id) {
			c.reports.of[id].stale &^= spines
		}
		ask := c.reports.of[id].stale & wanted
		if ask == 0 {
			continue
		}
		at := c.tree.places[id]
		order := &messages.Survey{
			Spine: ask&spines != 0, Pairs: ask&pairs != 0, Certify: ask&certificates != 0,
			Below: 1 - at.up, BelowFrom: at.bottom, BelowTo: c.tree.ends[at.bottom],
		}
		if order.Pairs {
			scene.Pairing = flat.Extended(scene.Pairing, len(c.forest.Clusters), false)
			scene.Pairing[id] = true
		}
		round.Orders = append(round.Orders, &messages.Order{Cluster: id, Kind: &messages.Order_Survey{Survey: order}})
	}
	for i, reply := range c.send(round) {
		id, asked, found := round.Orders[i].Cluster, round.Orders[i].GetSurvey(), reply.GetFindings()
		r := &c.reports.of[id]
		r.stale &^= wanted
		if asked.Spine {
			r.spine = columns.Lines(r.spine[:0], found.Spine)
		}
		if asked.Pairs {
			r.far, r.size, r.hulls, r.lines = found.Far, found.HullSize, found.Hulls, columns.Lines(r.lines[:0], found.Hulls)
			c.reports.round[id] = round.Number
		}
		if asked.Certify {
			r.firstFailure = found.FirstFailure
		}
	}
}
