package coordinator

import (
	"math"

	"github.com/kinetic-mst/kmst/messages"
)

// Costs are in the units of live.Window.Work. Moving one end to a rebuilt cluster takes about one.
const (
	// A window that commits one step or swap costs about one cluster, and this much for its messages.
	commitOverhead = 2000
	// Opening and closing a window costs this much for each edge, and as much as so many such windows.
	openingAnEdge, openingOverhead = 2, 16
	// In an open window, these are the costs of a round within one process, and of one among several.
	localRoundCost, remoteRoundCost = 200, 4000
)

// A request is small if it has at most one action for so many edges of the graph, or at most the least number.
const edgesAnAction, leastActions = 128, 64

// ledger decides when a window is open. It affects speed alone.
//
// Each small request earns as credit what it costs without an open window. A window opens once the
// credit covers its price, and its work is then charged against that. It closes if the credit runs
// out. So no sequence of requests costs much more than it would if no window ever opened.
type ledger struct {
	settings *messages.Settings
	forest   *forest
	credit   int
	// caution counts how many times the look ahead of an open window is halved, because longer ones were too much work.
	caution int
	// backoff is how many times the credit that a window needs is doubled, because the latest ones have each run out of it.
	backoff int

	// Small requests have had so many events since the clock was at since. peeked says that one asked for the next swap.
	since  float64
	events int
	peeked bool
}

// isSmall reports whether an open window may serve a request.
func (l *ledger) isSmall(request *messages.Window) bool {
	return !request.Reduced && request.Until != never && len(request.Action) <= l.mostEvents()
}

func (l *ledger) mostEvents() int { return max(l.forest.edges/edgesAnAction, leastActions) }

func (l *ledger) eventCost() int { return int(l.forest.clusterSize) + commitOverhead }

func (l *ledger) price() int {
	if l.settings.OpenAfter > 0 {
		return int(l.settings.OpenAfter) * l.eventCost()
	}
	return openingAnEdge*l.forest.edges + openingOverhead*l.eventCost()
}

// earn notes so many more steps and swaps of a small request, which has had some before.
func (l *ledger) earn(events, before int) {
	l.events += events
	l.credit = min(l.credit+l.closedCost(before+events)-l.closedCost(before), 2*l.price()<<l.backoff)
}

// closedCost is a low estimate for a request with so many events, without an open window. They
// would share one commit, and may all touch the same clusters. An advance without any costs next to nothing.
func (l *ledger) closedCost(events int) int {
	const laterShare = 16
	if events == 0 {
		return 0
	}
	return min(l.eventCost()+(events-1)*l.eventCost()/laterShare, l.price())
}

// forgetPace starts to measure afresh how fast small requests move the clock.
func (l *ledger) forgetPace(now float64) { l.since, l.events, l.peeked = now, 0, false }

// charge notes the work of an open window, whose clusters are on so many hosts.
func (l *ledger) charge(work, rounds, hosts int) {
	roundCost := localRoundCost
	if hosts > 1 {
		roundCost = remoteRoundCost
	}
	l.credit -= work + rounds*roundCost
}

func (l *ledger) inDebt() bool { return l.credit < 0 }

// canOpen is never true with a fixed batch, whose windows must each be committed.
func (l *ledger) canOpen() bool {
	fits := l.settings.MostOpenVertices == 0 || l.forest.partition.Vertices() <= int(l.settings.MostOpenVertices)
	return fits && l.settings.Batch == 0 && l.settings.OpenAfter >= 0 && l.credit >= l.price()<<l.backoff
}

// opened notes an attempt to open a window. One that failed is not repeated until it has been paid for again.
func (l *ledger) opened(succeeded bool, now float64) {
	// A window that loses on every request spends all that it starts with, so that is only a share of its price.
	const startingShare = 4
	l.credit = min(l.credit-l.price(), l.price()/startingShare)
	if !succeeded {
		l.credit = 0
	}
	l.forgetPace(now)
}

// closed notes the end of a window.
func (l *ledger) closed() {
	const mostBackoff = 6
	if l.inDebt() {
		l.backoff = min(l.backoff+2, mostBackoff)
	} else {
		l.backoff = 0
	}
}

// judge notes whether a window that looked ahead has ended because that was too much work.
func (l *ledger) judge(tooFar bool) {
	const mostCaution = 8
	if tooFar {
		l.caution = min(l.caution+2, mostCaution)
	} else {
		l.caution = max(l.caution-1, 0)
	}
}

// ahead is for how many events a window with room for so many should look ahead.
func (l *ledger) ahead(room int) int { return max(room>>l.caution, 1) }

// horizon is where the clock, at its recent pace, will be when a window that opens now has had so many events.
// That is not before until. For a caller that asks for the next swap, it is the end of time.
func (l *ledger) horizon(now, until float64, events int) float64 {
	if l.peeked {
		return math.MaxFloat64
	}
	pace := (until - l.since) / float64(l.events+1)
	return min(max(now+float64(pace*float64(events)), until), math.MaxFloat64)
}
