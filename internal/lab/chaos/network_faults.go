package chaos

import (
	"net/netip"
	"slices"
	"time"

	"github.com/kinetic-mst/kmst/internal/lab/relay"
)

const leastDelay, mostDelay = 10 * time.Millisecond, 400 * time.Millisecond

func everywhere(_, _ netip.Addr) bool { return true }

func has(side []*member, host netip.Addr) bool {
	return slices.ContainsFunc(side, func(m *member) bool { return m.host == host })
}

// across selects the links between the given nodes and the rest, in both directions.
func across(side []*member) func(from, to netip.Addr) bool {
	return func(from, to netip.Addr) bool { return has(side, from) != has(side, to) }
}

// cut blocks the links that applies selects, until lift is called.
func (r *run) cut(applies func(from, to netip.Addr) bool) (lift func()) {
	return r.network.Impair(relay.Fault{Applies: applies})
}

// slow delays the links that applies selects, until lift is called.
func (f *fault) slow(applies func(from, to netip.Addr) bool, delay time.Duration) (lift func()) {
	return f.network.Impair(relay.Fault{Applies: applies, Delay: delay})
}

// narrow lets so many bytes a second reach a node, from all others together.
func (f *fault) narrow(m *member, rate int) (lift func()) {
	return f.network.Impair(relay.Fault{Applies: func(_, to netip.Addr) bool { return to == m.host }, Rate: rate})
}

// choose picks a node without taking it, since a fault of the network may meet any other.
func (f *fault) choose() (chosen *member, v *view) {
	pick := f.anyNode()
	v, _ = f.freshView(f.ctx, faultPatience, func(v *view) bool {
		list := pick(v)
		if len(list) > 0 {
			chosen = list[0]
		}
		return chosen != nil && f.Nodes > 1
	})
	return chosen, v
}

func (f *fault) partition() {
	chosen, v := f.choose()
	if v == nil {
		return
	}
	side := append(first(f.free(chosen), f.random.IntN(f.Nodes/2)), chosen)
	lift := f.cut(across(side))
	defer lift()
	f.begin("%s cut off from the rest; %s leads", names(side), v.leader.name)
	minority, votes := side, 0
	for _, m := range v.voters {
		if slices.Contains(side, m) {
			votes++
		}
	}
	if 2*votes > len(v.voters) {
		minority = slices.DeleteFunc(slices.Clone(f.members), func(m *member) bool { return slices.Contains(side, m) })
	}
	// With an even number, the voters may be about to change so that one half is a majority.
	if len(v.voters)%2 == 0 {
		minority = nil
	}
	f.last(minority...)
}

func (f *fault) oneWay() {
	chosen, v := f.choose()
	switch {
	case v == nil:
		return
	case f.random.IntN(2) == 0:
		lift := f.cut(func(from, _ netip.Addr) bool { return from == chosen.host })
		defer lift()
		f.begin("nobody hears %s", v.describe(chosen))
	default:
		lift := f.cut(func(_, to netip.Addr) bool { return to == chosen.host })
		defer lift()
		f.begin("%s hears nobody", v.describe(chosen))
	}
	f.last()
}

func (f *fault) cutLink() {
	chosen, v := f.choose()
	pair := append(first(f.free(chosen), 1), chosen)
	if v != nil && len(pair) == 2 {
		lift := f.cut(func(from, to netip.Addr) bool { return has(pair, from) && has(pair, to) })
		defer lift()
		f.begin("%s and %s cannot reach each other", v.describe(pair[0]), v.describe(pair[1]))
		f.last()
	}
}

func (f *fault) delay() {
	delay := (leastDelay + time.Duration(f.random.Int64N(int64(mostDelay-leastDelay)))).Round(time.Millisecond)
	if f.random.IntN(2) == 0 {
		lift := f.slow(everywhere, delay)
		defer lift()
		f.begin("%v on every link", delay)
		f.last()
		return
	}
	chosen, v := f.choose()
	if v == nil {
		return
	}
	lift := f.slow(across([]*member{chosen}), delay)
	defer lift()
	f.begin("%v to and from %s", delay, v.describe(chosen))
	f.last()
}
