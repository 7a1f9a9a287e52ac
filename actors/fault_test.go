package actors

import (
	"strings"
	"testing"
	"time"

	"github.com/asynkron/protoactor-go/actor"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/messages"
)

func hasOrders(m any) bool {
	round, _ := m.(*messages.Round)
	return len(round.GetOrders()) > 0
}

func hasReplies(m any) bool {
	replies, _ := m.(*messages.Replies)
	return len(replies.GetReplies()) > 0
}

// These two make a round on which a cluster panics, and one on which its host does.
func spoilOrder(round *messages.Round) {
	round.Orders[0].Kind = &messages.Order_Build{Build: new(messages.Build)}
}
func spoilRetired(round *messages.Round) { round.Retired = []int32{-1} }

// Each fault strikes one letter of a run with moves, and must be noticed in its time.
// It costs one host, unless it is the router's own. The run gives no wrong record, and a new engine then succeeds.
func TestFaultIsNoticedInTime(t *testing.T) {
	const soon, patience = 2 * pulseEvery, (deliveryPatience + 2) * pulseEvery
	lose := func(*world, letter) []letter { return nil }
	spoil := func(how func(*messages.Round)) func(*world, letter) []letter {
		return func(_ *world, l letter) []letter { how(l.message.(*messages.Round)); return []letter{l} }
	}
	s := newScript(t, 1, 24)
	for because, fault := range map[string]struct {
		target func(any) bool
		strike func(*world, letter) []letter
		within time.Duration
	}{
		"a round was lost":          {hasOrders, lose, soon},
		"its replies were lost":     {hasReplies, lose, soon},
		"did not arrive":            {is[*messages.Delivery], lose, patience},
		"a cluster failed":          {hasOrders, spoil(spoilOrder), soon},
		"the clusters' host failed": {hasOrders, spoil(spoilRetired), soon},
		"the router failed": {hasReplies, func(_ *world, l letter) []letter {
			l.message.(*messages.Replies).Replies = nil
			return []letter{l}
		}, soon},
		"lost its clusters":       {hasOrders, func(w *world, l letter) []letter { w.boot(l.to); return nil }, soon},
		"it does not answer":      {hasOrders, func(w *world, l letter) []letter { w.nodes[l.to].kill(); return nil }, patience},
		"the connection was lost": {hasOrders, func(w *world, l letter) []letter { w.nodes["a"].Forget(l.to); return nil }, soon},
	} {
		t.Run(because, func(t *testing.T) {
			simulate(t, nodes, func(w *world) {
				var struck, noticed time.Duration
				var losses []string
				w.onLoss = func(_ uint64, why string) {
					losses = append(losses, why)
					noticed = w.now
				}
				countdown := 4
				w.meddle = func(l letter) []letter {
					if fault.target(l.message) {
						countdown--
						if countdown == 0 {
							struck = w.now
							return fault.strike(w, l)
						}
					}
					return []letter{l}
				}
				if err := s.wander(t, w, 1); because == "the router failed" {
					fails(t, err, because)
					noticed = w.now
				} else if err != nil || len(losses) != 1 || !strings.Contains(losses[0], because) {
					t.Fatalf("the losses are %q, and the error is %v", losses, err)
				}
				if took := noticed - struck; took > fault.within {
					t.Errorf("it took %v to notice, want at most %v", took, fault.within)
				}
				check(t, s.wander(t, w, 2))
			})
		})
	}
}

// Patience is for silence. Neither long work nor a trickle of deliveries uses it up.
func TestSlowSenderFailsNothing(t *testing.T) {
	const nearly = (pongPatience - 2) * pulseEvery
	s := newScript(t, 1, 24)
	simulate(t, nodes, func(w *world) {
		w.forbidLosses()
		last := map[string]time.Duration{}
		slowed, longest := 0, time.Duration(0)
		w.observe = func(_ *actor.PID, message any) {
			if task, ok := message.(*messages.Task); ok && task.Order.GetEdit().GetLeave() && slowed < 3 {
				w.think = func() time.Duration { w.think = nil; slowed++; return 3 * nearly }
			}
		}
		w.meddle = func(l letter) []letter {
			if is[*messages.Delivery](l.message) {
				last[l.to] = max(last[l.to], w.now) + nearly
				l.lag = last[l.to] - w.now
				longest = max(longest, l.lag)
			}
			return []letter{l}
		}
		check(t, s.wander(t, w, 1))
		if slowed == 0 || longest <= nearly {
			t.Errorf("%d clusters were slow, and the slowest delivery took %v", slowed, longest)
		}
	})
}

// wander plays the script on a new engine, whose clusters change nodes every few windows.
func (s script) wander(t *testing.T, w *world, epoch uint64) error {
	t.Helper()
	rosters := [][]string{{"b", "c"}, {"d", "a"}, {"b"}, {"c", "d"}}
	e, err := w.nodes["a"].Start(s.settings(), "g", epoch, rosters[0])
	if err != nil {
		return err
	}
	defer e.Stop()
	windows := 0
	_, err = s.playWith(t, e, func(g *graph.Graph) (err error) {
		windows++
		if windows%2 == 0 {
			_, err = w.settle(e, g, rosters[windows/2%len(rosters)])
		}
		return err
	})
	return err
}

func TestPanicInEmbeddedEngineIsAnError(t *testing.T) {
	s := newScript(t, 1, 24)
	for because, spoil := range map[string]func(*messages.Round){"a cluster failed": spoilOrder, "the clusters' host failed": spoilRetired} {
		simulate(t, nodes[:1], func(w *world) {
			w.observe = func(_ *actor.PID, message any) {
				if round, ok := message.(*messages.Round); ok && round.Number >= 10 && hasOrders(round) {
					spoil(round)
				}
			}
			e := startEngine(w.nodes["a"].system, s.settings(), hostProps(hostID{}))
			defer e.Stop()
			fails(t, s.play(t, e), because)
			_, err := e.Ask(list)
			fails(t, err, because)
		})
	}
}

// list is answered without a round.
var list = &messages.Request{Kind: &messages.Request_List{List: new(messages.List)}}

func TestLaterEpochEndsEarlierOne(t *testing.T) {
	s := newScript(t, 1, 24)
	simulate(t, nodes, func(w *world) {
		start := func(leader, graph string, epoch uint64) (*Engine, error) {
			return w.nodes[leader].Start(s.settings(), graph, epoch, []string{"c", "d"})
		}
		other, err := start("a", "other", 1)
		check(t, err)
		defer other.Stop()
		earlier, err := start("a", "g", 2)
		check(t, err)
		defer earlier.Stop()
		later, err := start("b", "g", 4)
		check(t, err)
		defer later.Stop()

		_, err = start("a", "g", 3)
		fails(t, err, "no node can host clusters")
		fails(t, s.play(t, earlier), "lost its clusters")
		check(t, s.play(t, later))
		check(t, s.play(t, other))
	})
}

// A node that restarts is sent what was meant for its former self, whose actors had the same numbers.
func TestLettersOfAFormerLifeAreIgnored(t *testing.T) {
	former, present := newScript(t, 1, 24), newScript(t, 2, 24)
	for shift := range uint64(2) {
		simulate(t, nodes, func(w *world) {
			w.forbidLosses()
			var old []letter
			w.overhear = func(l letter) { old = append(old, l) }
			w.nodes["a"].system.ProcessRegistry.SequenceID += shift
			check(t, former.wander(t, w, 1))
			w.sleep(time.Second)
			w.boot("a")
			w.overhear, w.meddle = nil, func(l letter) (letters []letter) {
				if round, ok := l.message.(*messages.Round); ok {
					for _, o := range old {
						if replies, ok := o.message.(*messages.Replies); ok && replies.Number == round.Number {
							letters = append(letters, o)
						}
					}
					letters, old = append(letters, old[:min(len(old), 2)]...), old[min(len(old), 2):]
				}
				return append(letters, l)
			}
			check(t, present.wander(t, w, 2))
		})
	}
}

func TestStartsWithoutSilentNodesAndTriesThemLater(t *testing.T) {
	s := newScript(t, 1, 60)
	simulate(t, []string{"a"}, func(w *world) {
		rt := w.nodes["a"]
		_, err := rt.Start(s.settings(), "g", 1, []string{"b"})
		fails(t, err, "no node can host clusters")

		// Now b is shunned, and a stands in.
		e, err := rt.Start(s.settings(), "g", 2, []string{"b"})
		check(t, err)
		defer e.Stop()
		g := s.played(t, e)
		w.boot("b")
		w.sleep(shunTime + time.Second)
		if shares, err := w.settle(e, g, []string{"b", "absent"}); err != nil || len(shares) != 1 || shares["b"].Clusters == 0 {
			t.Fatalf("the shares are %v, %v", shares, err)
		}
	})
}

func TestLossOfEveryHostBeforeTheLoad(t *testing.T) {
	simulate(t, nodes, func(w *world) {
		e, err := w.nodes["a"].Start(new(messages.Settings), "g", 1, []string{"b"})
		check(t, err)
		defer e.Stop()
		w.nodes["a"].Forget("b")
		_, _, err = e.Balance([]string{"b"})
		fails(t, err, "the host at b failed")
	})
}

func TestPartitionFailsTheEngineAndFreesItsHost(t *testing.T) {
	s := newScript(t, 1, 24)
	simulate(t, nodes, func(w *world) {
		e, err := w.nodes["a"].Start(s.settings(), "g", 1, []string{"b"})
		check(t, err)
		defer e.Stop()
		check(t, s.play(t, e))
		const long = 2 * hostPatience * pulseEvery
		w.sleep(long)
		_, _, err = e.Balance([]string{"b"})
		check(t, err) // being idle is no fault

		w.meddle = func(letter) []letter { return nil }
		w.sleep(long)
		_, _, err = e.Balance([]string{"b"})
		fails(t, err, "it does not answer")
		if hosts := w.nodes["b"].Hosts(); hosts != 0 {
			t.Errorf("b has %d hosts", hosts)
		}
	})
}

// A drain must not wait for a dead leader, yet one that was only frozen must find its clusters.
func TestHostOfASilentRouterIsKeptButNotCounted(t *testing.T) {
	s := newScript(t, 1, 24)
	simulate(t, nodes, func(w *world) {
		e, err := w.nodes["a"].Start(s.settings(), "g", 1, []string{"b"})
		check(t, err)
		defer e.Stop()
		w.nodes["a"].thaw = w.now + 4*time.Second
		for _, want := range []int{1, 0, 1} {
			w.sleep(1500 * time.Millisecond)
			if w.nodes["b"].Hosts() != want {
				t.Errorf("at %v, b has %d hosts, want %d", w.now, w.nodes["b"].Hosts(), want)
			}
		}
		check(t, s.play(t, e))
	})
}

func TestMoveToANodeThatGoesMeanwhile(t *testing.T) {
	s := newScript(t, 1, 24)
	simulate(t, nodes, func(w *world) {
		e, err := w.nodes["a"].Start(s.settings(), "g", 1, []string{"b"})
		check(t, err)
		defer e.Stop()
		g := s.played(t, e)
		w.meddle = func(l letter) []letter {
			if l.to == "c" && is[*messages.Round](l.message) { // its introduction
				return nil
			}
			return []letter{l}
		}
		shares, err := w.settle(e, g, []string{"c", "d"})
		check(t, err)
		if mended := g.LatestStats().MendedClusters; len(shares) != 1 || shares["d"].Clusters == 0 || mended != 0 {
			t.Errorf("the shares are %v, and %d clusters were rebuilt", shares, mended)
		}
	})
}

func TestAbortFailsPresentAndLaterCalls(t *testing.T) {
	s := newScript(t, 1, 24)
	simulate(t, nodes, func(w *world) {
		busy, err := w.nodes["a"].Start(s.settings(), "busy", 1, []string{"b"})
		check(t, err)
		defer busy.Stop()
		w.meddle = func(l letter) []letter {
			if hasOrders(l.message) {
				busy.Abort("enough")
			}
			return []letter{l}
		}
		fails(t, s.play(t, busy), "enough")

		idle, err := w.nodes["a"].Start(s.settings(), "idle", 2, []string{"a"})
		check(t, err)
		defer idle.Stop()
		check(t, s.play(t, idle))
		idle.Abort("enough")
		_, err = idle.Ask(list)
		fails(t, err, "enough")
	})
}

func TestStoppedEngineRefusesCalls(t *testing.T) {
	e := Start(new(messages.Settings))
	e.Stop()
	_, err := e.Ask(list)
	fails(t, err, "stopped")
	e.Stop()
}

// A stop overtakes the round, which then finds the host waiting for its clusters to end.
func TestStoppingHostStartsNoClusters(t *testing.T) {
	simulate(t, nodes[:1], func(w *world) {
		root := w.nodes["a"].system.Root
		host := root.Spawn(hostProps(hostID{}).Configure(actor.WithReceiverMiddleware(func(next actor.ReceiverFunc) actor.ReceiverFunc {
			return func(ctx actor.ReceiverContext, envelope *actor.MessageEnvelope) {
				if is[*actor.Started](envelope.Message) {
					ctx.(actor.Context).Spawn(actor.PropsFromFunc(func(actor.Context) {}))
				}
				next(ctx, envelope)
			}
		})))
		root.Stop(host)
		build := &messages.Order{Kind: &messages.Order_Build{Build: &messages.Build{Subtree: new(messages.Edges)}}}
		answer, err := root.RequestFuture(host, &messages.Round{Number: 1, Scene: &messages.Scene{Clusters: 1}, Orders: []*messages.Order{build}}, -1).Result()
		if replies, _ := answer.(*messages.Replies); replies.GetFailure() == "" {
			t.Errorf("the answer is %v, %v", answer, err)
		}
	})
}
