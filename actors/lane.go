package actors

import (
	"sync"
	"sync/atomic"
	"time"

	"github.com/asynkron/protoactor-go/actor"
)

const (
	// A lane's goroutine ends once it has had nothing to do for about this long.
	laneLinger = 20 * time.Millisecond
	// This is how many messages an actor takes before it yields its processor, as by default.
	throughput = 300
)

// lane is a dispatcher that gives some actors their turns one after another, on one goroutine. The default starts a
// goroutine for each turn, and waking that and growing its stack cost more than a step of an open window does.
//
// It is not the sender's own goroutine, since a program may have locked that to a thread, where the coordinator's coroutine cannot run.
type lane struct {
	mu    sync.Mutex
	ready sync.Cond
	turns []func()
	// running says that the goroutine exists, and used that it has had a turn since the last check.
	running, used bool
}

func newLane() *lane {
	l := new(lane)
	l.ready.L = &l.mu
	return l
}

func (l *lane) Throughput() int { return throughput }

func (l *lane) Schedule(turn func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.turns = append(l.turns, turn)
	if !l.running {
		l.running = true
		go l.run()
	}
	l.ready.Signal()
}

func (l *lane) run() {
	idle := false
	var check *time.Timer
	l.mu.Lock()
	defer l.mu.Unlock()
	check = time.AfterFunc(laneLinger, func() {
		l.mu.Lock()
		defer l.mu.Unlock()
		idle = !l.used
		l.used = false
		if idle {
			l.ready.Signal()
		} else {
			check.Reset(laneLinger)
		}
	})
	var taken []func()
	for len(l.turns) > 0 || !idle {
		if len(l.turns) == 0 {
			l.ready.Wait()
			continue
		}
		taken, l.turns = l.turns, taken[:0]
		l.mu.Unlock()
		for _, turn := range taken {
			turn()
		}
		l.mu.Lock()
		l.used = true
		if idle {
			idle = false
			check.Reset(laneLinger)
		}
	}
	l.running = false
}

// clusterDispatcher runs a host's clusters in its lane while their orders are too light to be worth goroutines of their own.
type clusterDispatcher struct {
	lane  *lane
	light atomic.Bool
}

var _ actor.Dispatcher = (*clusterDispatcher)(nil)

func (d *clusterDispatcher) Throughput() int { return throughput }

func (d *clusterDispatcher) Schedule(turn func()) {
	if d.light.Load() {
		d.lane.Schedule(turn)
		return
	}
	go turn()
}
