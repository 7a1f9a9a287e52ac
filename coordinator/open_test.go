package coordinator

import (
	"testing"

	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/reflect/protoreflect"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/messages"
)

// eachSingleRun gives runs in which small requests soon open a window.
func eachSingleRun(t *testing.T, seeds uint64, test func(*randomRun)) {
	eachUnloadedRun(t, seeds, func(r *randomRun, edges []exact.Edge) {
		r.settings.Batch, r.settings.OpenAfter = 0, 2
		r.load(edges)
		test(r)
	})
}

func TestOpenWindowsFillAndCommit(t *testing.T) {
	eachSingleRun(t, 24, func(r *randomRun) {
		r.settings.KernelBudget = 16
		pace := 0.0078125 * float64(r.IntN(2))
		for range 120 {
			r.run(r.updates(1, pace))
		}
		if r.stats.OpenWindows < 3 || r.stats.Windows > 60 {
			r.t.Errorf("the stats are %v", r.stats)
		}
		r.checkClusters()
	})
}

func TestOpenWindowRebuildsNoCluster(t *testing.T) {
	eachSingleRun(t, 12, func(r *randomRun) {
		r.settings.KernelBudget = 0
		for r.open == nil {
			r.run(r.updates(1, 0))
		}
		asked := 0
		r.host.observe = func(round *messages.Round, _ []*messages.Reply) {
			for _, order := range round.Orders {
				asked++
				if order.GetAcross() == nil {
					r.t.Fatalf("a cluster is sent %v", order)
				}
			}
		}
		for range 60 {
			r.run(r.updates(1, 0))
			r.handle(&messages.Request{Kind: &messages.Request_Census{Census: new(messages.Census)}})
			r.handle(&messages.Request{Kind: &messages.Request_Tally{Tally: new(messages.Tally)}})
			r.mend()
			if listed := r.handle(&messages.Request{Kind: &messages.Request_List{List: new(messages.List)}}).Edges; len(listed.Id) != len(r.linked) {
				r.t.Fatalf("the forest has %d edges, and %d are listed", len(r.linked), len(listed.Id))
			}
		}
		if asked == 0 {
			r.t.Error("no cluster was asked for a replacement")
		}
	})
}

func TestNextAndAdvanceShareOpenWindows(t *testing.T) {
	eachSingleRun(t, 12, func(r *randomRun) {
		r.settings.KernelBudget = 0
		swaps := 0
		for next := r.next(); next != never; next = r.next() {
			r.run(nil, next)
			swaps++
		}
		if r.stats.Windows > int64(4+swaps/4) {
			r.t.Errorf("%d swaps took %d windows", swaps, r.stats.Windows)
		}
	})
}

func TestFixedBatchOrTooManyVerticesKeepEveryWindowClosed(t *testing.T) {
	eachSingleRun(t, 8, func(r *randomRun) {
		if r.IntN(2) == 0 {
			r.settings.Batch = 1
		} else {
			r.settings.MostOpenVertices = 2
		}
		for range 40 {
			r.run(r.updates(1, 0))
		}
		if r.stats.OpenWindows != 0 || r.stats.Windows != 40 {
			r.t.Errorf("the stats are %v", r.stats)
		}
	})
}

// A steep edge across the middle of a path would be passed before the horizon by every chord there.
func TestWindowDrawsItsHorizonInRatherThanWakeTooMany(t *testing.T) {
	const half = 20
	d := newDriver(t, &messages.Settings{ClusterSize: 16, OpenAfter: 1, Audit: true})
	var edges []exact.Edge
	add := func(u, v int32, w float64) {
		edges = append(edges, exact.Edge{U: u, V: v, Line: exact.Line{W: w, ID: uint64(len(edges) + 1)}})
	}
	for v := range int32(2*half - 1) {
		add(v, v+1, 1)
	}
	for v := range int32(half) {
		add(v, v+half, 2+float64(v))
	}
	d.load(edges)
	middle := edges[half-1]
	reweigh := func(slope float64) {
		old := middle
		middle.W, middle.Slope = 1-slope*d.now, slope
		d.run([]update{{d.now, &old, new(middle)}}, d.now+0.001)
	}
	reweigh(0.5)
	reweigh(0.25)
	if d.open == nil || d.open.Horizon() < 0.05 {
		t.Fatalf("no window is open far ahead: %v", d.stats)
	}
	first := d.open
	reweigh(10000)
	if d.open == first || d.linked[middle.ID] {
		t.Errorf("the window is still open, or the steep edge has not left: %v", d.stats)
	}
}

func TestCopyOfStatsHasEveryField(t *testing.T) {
	stats := new(messages.Stats)
	fields := stats.ProtoReflect().Descriptor().Fields()
	for i := range fields.Len() {
		stats.ProtoReflect().Set(fields.Get(i), protoreflect.ValueOfInt64(int64(i+1)))
	}
	if got := copyOf(stats); !proto.Equal(got, stats) {
		t.Errorf("got %v, want %v", got, stats)
	}
}

// The steps of one request share a commit, so an open window must not spend as much on each as on a request of its own.
func TestCostlyStepsInOneRequestRunTheCreditOut(t *testing.T) {
	l := ledger{settings: new(messages.Settings), forest: &forest{edges: 1_000_000, clusterSize: 20_000}}
	const halfTheClosedCost = 10_000
	serve := func(requests, steps int) {
		for range requests {
			for step := range steps {
				l.earn(1, step)
				l.charge(halfTheClosedCost, 1, 1)
			}
		}
	}
	serve(1000, 1)
	if !l.canOpen() {
		t.Fatalf("single steps leave a credit of %d", l.credit)
	}
	serve(100, 16)
	if !l.inDebt() {
		t.Fatalf("steps in batches leave a credit of %d", l.credit)
	}
	l.closed()
	l.credit = l.price()
	if l.canOpen() {
		t.Error("the next window may open as soon as the first did")
	}
}

// Requests that always cost more in an open window lose only what the few tries of one cost.
func TestTriesThatFailCostASmallShare(t *testing.T) {
	l := ledger{settings: new(messages.Settings), forest: &forest{edges: 1_000_000, clusterSize: 20_000}}
	const requests, timesDearer = 10_000, 5
	closedCost := l.closedCost(1)
	open, tries, lost := false, 0, 0
	for range requests {
		if open && l.inDebt() {
			l.closed()
			open = false
		}
		if !open && l.canOpen() {
			l.opened(true, 0)
			open = true
			tries++
			lost += l.price()
		}
		l.earn(1, 0)
		if open {
			l.charge(timesDearer*closedCost, 0, 1)
			lost += (timesDearer - 1) * closedCost
		}
	}
	if share := float64(lost) / float64(requests*closedCost); tries < 2 || share > 0.06 {
		t.Errorf("%d tries add %.3f to the cost", tries, share)
	}
}
