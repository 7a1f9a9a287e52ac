package actors

import (
	"container/heap"
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/asynkron/protoactor-go/actor"
)

// A world that is still at work by then hangs.
const doomsday = 10 * time.Minute

var nodes = []string{"a", "b", "c", "d"}

// world runs the real actors of several nodes from one queue of events, in
// simulated time. It has no thread: whoever waits, for an answer or in sleep, runs the events.
type world struct {
	r      *rand.Rand // the source of every choice
	now    time.Duration
	events events
	queued uint64

	nodes map[string]*node // the latest life at each address
	lives []*node
	network

	// observe, if set, sees each message just before an actor does.
	observe func(to *actor.PID, message any)
	// onLoss, if set, is told why a router has given up a host that served.
	onLoss func(epoch uint64, why string)
	// think, if set, says how much longer than usual a cluster takes over its mail.
	think func() time.Duration
	// violation is the first thing that should never happen.
	violation error
}

func newWorld(seed uint64, addresses []string) *world {
	w := &world{r: rand.New(rand.NewPCG(seed, 6)), nodes: map[string]*node{}, network: network{clear: map[link]time.Duration{}}}
	for _, address := range addresses {
		w.boot(address)
	}
	return w
}

// simulate runs a test in a world, and fails it at any violation.
func simulate(t *testing.T, addresses []string, test func(*world)) {
	t.Helper()
	w := newWorld(1, addresses)
	test(w)
	check(t, w.end())
}

func (w *world) violate(format string, args ...any) {
	if w.violation == nil {
		w.violation = fmt.Errorf("at %v: %w", w.now, fmt.Errorf(format, args...))
	}
}

// forbidLosses keeps a test from passing by a partial rebuild.
func (w *world) forbidLosses() {
	w.onLoss = func(_ uint64, why string) { w.violate("%s", why) }
}

// upTo is a random time below the limit.
func (w *world) upTo(limit time.Duration) time.Duration {
	return time.Duration(w.r.Int64N(int64(limit)))
}

// after schedules an event. If it is on a node, it waits while that is frozen.
func (w *world) after(delay time.Duration, on *node, happen func()) {
	w.queued++
	heap.Push(&w.events, &event{w.now + delay, w.queued, on, happen})
}

// step runs the next event, if one is due by the limit.
func (w *world) step(limit time.Duration) bool {
	if len(w.events) == 0 || w.events[0].at > limit {
		return false
	}
	e := heap.Pop(&w.events).(*event)
	w.now = e.at
	if e.on != nil && e.on.thaw > w.now {
		w.after(e.on.thaw-w.now, e.on, e.happen)
	} else {
		e.happen()
	}
	return true
}

func (w *world) sleep(d time.Duration) {
	end := w.now + d
	for w.step(end) {
		continue
	}
	w.now = end
}

// end lets every host run out of patience. No actor but the stations may outlast that.
func (w *world) end() error {
	w.sleep(max(w.arrived-w.now, 0) + 2*hostPatience*pulseEvery)
	for _, n := range w.lives {
		for _, pid := range n.spawned {
			if n.runs(pid) && (pid.Id != stationName || n.dead) {
				w.violate("the actor %v is left", pid)
			}
		}
	}
	return w.violation
}

type event struct {
	at     time.Duration
	order  uint64 // settles ties
	on     *node
	happen func()
}

// events is a heap, the earliest first.
type events []*event

func (q events) Len() int      { return len(q) }
func (q events) Swap(i, j int) { q[i], q[j] = q[j], q[i] }
func (q *events) Push(e any)   { *q = append(*q, e.(*event)) }

func (q events) Less(i, j int) bool {
	return q[i].at < q[j].at || q[i].at == q[j].at && q[i].order < q[j].order
}

func (q *events) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}
