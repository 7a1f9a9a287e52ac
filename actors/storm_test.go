package actors

import (
	"slices"
	"time"

	"github.com/kinetic-mst/kmst/messages"
)

// fault is a kind of thing that a storm does.
type fault string

const (
	drop      fault = "drop"
	delay     fault = "delay"
	duplicate fault = "duplicate"
	reorder   fault = "reorder"
	slowWork  fault = "slow work"
	nodeLoss  fault = "node loss"
	freeze    fault = "freeze"
	partition fault = "partition"
	takeover  fault = "takeover"

	// These are aimed at an engine that is at work.
	hangUp            fault = "a connection closed at a round"
	coordinatorDeath  fault = "a coordinator killed in mid-window"
	coordinatorFreeze fault = "a coordinator frozen in mid-window"
	coordinatorMove   fault = "a coordinator moved in mid-window"
	solverDeath       fault = "a solver killed"
	solverFreeze      fault = "a solver frozen"
)

var (
	// No engine outlives these.
	fatalFaults = []fault{takeover, coordinatorDeath, coordinatorMove}
	faults      = append([]fault{
		drop, delay, duplicate, reorder, slowWork, nodeLoss, freeze, partition, hangUp, coordinatorFreeze, solverDeath, solverFreeze,
	}, fatalFaults...)
)

const (
	stormLength = time.Minute
	// Hold-ups this short, one each way, are within everyone's patience.
	harmlessDelay = pongPatience * pulseEvery / 3
)

// storm injects faults. Each seed has some kinds only, each at its own rate, so
// that the fatal ones do not always end an engine before the subtle ones can tell.
type storm struct {
	w      *world
	until  time.Duration
	rarity map[fault]int // absent if the kind is
	// trouble is when the last fault ends that may cost a host. An engine that starts later must never lose one.
	trouble time.Duration

	cut   map[link]time.Duration // until when
	heard map[string][]letter    // by address, in all its lives

	struck func(fault)
	depose func()
}

func startStorm(w *world, struck func(fault), depose func()) *storm {
	s := &storm{
		w: w, until: stormLength, trouble: -1, rarity: map[fault]int{},
		cut: map[link]time.Duration{}, heard: map[string][]letter{}, struck: struck, depose: depose,
	}
	mildness := pick(w.r, 3, 3, 6, 12)
	for _, f := range faults {
		if w.r.IntN(mildness) == 0 || f == duplicate && w.r.IntN(2) == 0 {
			s.rarity[f] = pick(w.r, 1, 3, 10)
		}
	}
	w.meddle, w.overhear, w.think = s.meddle, s.overhear, s.think
	w.after(w.upTo(time.Second), nil, s.gust)
	return s
}

// strikes decides on a fault, which at its most common comes once in so many chances.
func (s *storm) strikes(f fault, chances int) bool {
	if s.w.now >= s.until || s.rarity[f] == 0 || s.w.r.IntN(chances*s.rarity[f]) != 0 {
		return false
	}
	s.struck(f)
	return true
}

func (s *storm) harm(lasting time.Duration) { s.trouble = max(s.trouble, s.w.now+lasting) }

// span is a time of any order, up to beyond everyone's patience.
func (s *storm) span() time.Duration {
	return 1 + s.w.upTo(pick(s.w.r, time.Millisecond, 50*time.Millisecond, time.Second, 4*time.Second, 20*time.Second))
}

// chances evens out the faults among the kinds of letter, of which some are rare.
func chances(l letter) int {
	switch l.message.(type) {
	case *messages.Open, *messages.Close:
		return 3
	case *messages.Delivery:
		return 15
	}
	return 150
}

func (s *storm) meddle(l letter) []letter {
	w := s.w
	backlog := max(w.clear[l.link]-w.now, 0)
	switch {
	case w.now < s.cut[l.link], s.strikes(drop, 2*chances(l)):
		s.harm(0)
		return nil
	case s.strikes(delay, chances(l)):
		l.stall = s.span()
		if l.stall > harmlessDelay {
			s.harm(l.stall)
		}
	case s.strikes(reorder, chances(l)):
		l.lag = s.span()
		s.harm(backlog + l.lag)
	}
	return []letter{l}
}

// overhear repeats letters: this one, or on an Open, those that the node's earlier hosts were sent.
func (s *storm) overhear(l letter) {
	if l.again {
		return
	}
	if s.strikes(duplicate, 1+chances(l)/10) {
		s.repeat(l, s.span())
	}
	if heard := s.heard[l.to]; is[*messages.Open](l.message) && len(heard) > 0 && s.strikes(duplicate, 1) {
		for _, old := range heard[max(len(heard)-100, 0):] {
			s.repeat(old, s.w.upTo(time.Second))
		}
	}
	s.heard[l.to] = append(s.heard[l.to], l)
}

func (s *storm) repeat(l letter, after time.Duration) {
	l.again = true
	s.w.carry(l, after)
}

func (s *storm) think() time.Duration {
	if s.strikes(slowWork, 500) {
		return s.span()
	}
	return 0
}

// gust strikes nodes rather than letters, about once a second.
func (s *storm) gust() {
	w := s.w
	address := pick(w.r, nodes...)
	switch n := w.nodes[address]; {
	case n.dead:
	case s.strikes(nodeLoss, 2):
		s.lose(address)
	case s.strikes(freeze, 3):
		s.freeze(n, s.span())
	case s.strikes(partition, 4):
		s.isolate(address)
	case s.strikes(takeover, 4):
		s.harm(0)
		s.depose()
	}
	if w.now < s.until {
		w.after(w.upTo(2*time.Second), nil, s.gust)
	}
}

func (s *storm) freeze(n *node, lasting time.Duration) {
	n.thaw = max(n.thaw, s.w.now+lasting)
	s.harm(n.thaw - s.w.now)
}

// lose kills a node and restarts it. The others may hear of that late, or not at all.
func (s *storm) lose(address string) {
	w, down := s.w, s.span()
	w.nodes[address].kill()
	s.harm(down)
	w.after(down, nil, func() {
		w.boot(address)
		if s.strikes(duplicate, 1) {
			s.remind(address)
		}
	})
	for _, other := range nodes {
		if n, late := w.nodes[other], s.span(); other != address && w.r.IntN(2) == 0 {
			s.harm(late)
			w.after(late, nil, func() { n.Forget(address) })
		}
	}
}

// remind repeats to a restarted node the start of what its last host was sent, or all of it.
func (s *storm) remind(address string) {
	for i, l := range slices.Backward(s.heard[address]) {
		if is[*messages.Open](l.message) {
			letters := s.heard[address][i:]
			for _, l := range letters[:pick(s.w.r, 1, 1+s.w.r.IntN(len(letters)), len(letters))] {
				s.repeat(l, 0)
			}
			return
		}
	}
}

// isolate cuts some of a node's links, each in one direction.
func (s *storm) isolate(address string) {
	until := s.w.now + s.span()
	for _, other := range nodes {
		for _, l := range []link{{address, other}, {other, address}} {
			if s.w.r.IntN(3) > 0 {
				s.cut[l] = until
			}
		}
	}
}
