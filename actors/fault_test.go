package actors

import (
	"math/rand/v2"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/asynkron/protoactor-go/actor"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/messages"
)

func fails(t *testing.T, err error, because string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), because) {
		t.Fatalf("the error is %v, want %q", err, because)
	}
}

func is[M proto.Message](m proto.Message) bool {
	_, ok := m.(M)
	return ok
}

func hasOrders(m proto.Message) bool {
	round, _ := m.(*messages.Round)
	return len(round.GetOrders()) > 0
}

func hasReplies(m proto.Message) bool {
	replies, _ := m.(*messages.Replies)
	return len(replies.GetReplies()) > 0
}

// These two make a round on which a cluster panics, and one on which its host does.
func spoilOrder(round *messages.Round) {
	round.Orders[0].Kind = &messages.Order_Build{Build: new(messages.Build)}
}
func spoilRetired(round *messages.Round) { round.Retired = []int32{-1} }

// Each fault strikes one message at random in a run with moves. A run that
// fails must give no wrong record first, and a new engine must then succeed.
func TestFaults(t *testing.T) {
	lose := func(*network, letter) []letter { return nil }
	spoil := func(how func(*messages.Round)) func(*network, letter) []letter {
		return func(_ *network, l letter) []letter { how(l.message.(*messages.Round)); return []letter{l} }
	}
	for _, fault := range []struct {
		name    string
		target  func(proto.Message) bool
		among   int
		strike  func(*network, letter) []letter
		because string // or the run must succeed
	}{
		{"lost open", is[*messages.Open], 3, lose, ""},
		{"lost close", is[*messages.Close], 2, lose, ""},
		{"lost ping", is[*messages.Ping], 10, lose, ""},
		{"lost pong", is[*messages.Pong], 10, lose, ""},
		{"repeated round", hasOrders, 40, func(_ *network, l letter) []letter { return []letter{l, l} }, ""},
		{"repeated replies", hasReplies, 40, func(_ *network, l letter) []letter { return []letter{l, l} }, ""},
		{"lost round", hasOrders, 40, lose, "a round was lost"},
		{"lost replies", hasReplies, 40, lose, "its replies were lost"},
		{"lost delivery", is[*messages.Delivery], 4, lose, "did not arrive"},
		{"panicking cluster", hasOrders, 40, spoil(spoilOrder), "a cluster failed"},
		{"panicking host", hasOrders, 40, spoil(spoilRetired), "the clusters' host failed"},
		{"panicking router", hasReplies, 40, func(_ *network, l letter) []letter {
			l.message.(*messages.Replies).Replies = nil
			return []letter{l}
		}, "the router failed"},
		{"restarted node", hasOrders, 40, func(n *network, l letter) []letter {
			go n.boot(l.to.Address)
			return nil
		}, "failed"},
		{"stopped station", hasOrders, 40, func(n *network, l letter) []letter {
			n.nodes[l.to.Address].system.Root.Stop(stationAt(l.to.Address))
			return nil
		}, "failed"},
		{"lost connection", hasOrders, 40, func(n *network, l letter) []letter {
			n.nodes["a"].Forget(l.to.Address)
			return nil
		}, "the connection was lost"},
	} {
		eachSeed(21, func(seed uint64) {
			t.Run(fault.name+"/seed "+strconv.FormatUint(seed, 10), func(t *testing.T) {
				t.Parallel()
				countdown := rand.New(rand.NewPCG(seed, 4)).IntN(fault.among)
				simulate(t, seed, nodes, func(t *testing.T, n *network) {
					var struck atomic.Bool
					n.setMeddler(func(l letter) []letter {
						if fault.target(l.message) {
							if countdown--; countdown == -1 {
								struck.Store(true)
								return fault.strike(n, l)
							}
						}
						return []letter{l}
					})
					var err error
					epoch := uint64(0)
					run := func() error {
						epoch++
						return newScript(t, seed+epoch<<32, 24).wander(t, n.node("a"), epoch)
					}
					for !struck.Load() { // some scripts are too short
						check(t, err)
						err = run()
					}
					if fault.because != "" {
						fails(t, err, fault.because)
						err = run()
					}
					check(t, err)
				})
			})
		})
	}
}

// wander plays the script on a new engine, whose clusters change nodes every few windows.
func (s script) wander(t *testing.T, rt *Runtime, epoch uint64) error {
	t.Helper()
	rosters := [][]string{{"b", "c"}, {"d", "a"}, {"b"}, {"c", "d"}}
	e, err := rt.Start(s.settings(), "g", epoch, rosters[0])
	if err != nil {
		return err
	}
	defer e.Stop()
	windows := 0
	return s.play(t, e, s.settings(), func() (err error) {
		if windows++; windows%2 == 0 {
			_, err = settle(e, rosters[windows/2%len(rosters)])
		}
		return err
	})
}

func TestPanicInEmbeddedEngineIsAnError(t *testing.T) {
	s := newScript(t, 1, 24)
	for because, spoil := range map[string]func(*messages.Round){"a cluster failed": spoilOrder, "the clusters' host failed": spoilRetired} {
		simulate(t, 1, nil, func(t *testing.T, _ *network) {
			meddle := func(next actor.ReceiverFunc) actor.ReceiverFunc {
				return func(ctx actor.ReceiverContext, envelope *actor.MessageEnvelope) {
					if round, ok := envelope.Message.(*messages.Round); ok && round.Number >= 10 && hasOrders(round) {
						spoil(round)
					}
					next(ctx, envelope)
				}
			}
			e := startEngine(newSystem(), s.settings(), hostProps(0, 0).Configure(actor.WithReceiverMiddleware(meddle)))
			defer e.Stop()
			fails(t, s.play(t, e, s.settings(), nothing), because)
			_, err := e.Ask(list)
			fails(t, err, because)
		})
	}
}

// list is answered without a round.
var list = &messages.Request{Kind: &messages.Request_List{List: new(messages.List)}}

func TestLaterEpochEndsEarlierOne(t *testing.T) {
	s := newScript(t, 1, 24)
	simulate(t, 1, nodes, func(t *testing.T, n *network) {
		start := func(leader, graph string, epoch uint64) (*Engine, error) {
			return n.node(leader).Start(s.settings(), graph, epoch, []string{"c", "d"})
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
		fails(t, s.play(t, earlier, s.settings(), nothing), "lost its clusters")
		check(t, s.play(t, later, s.settings(), nothing))
		check(t, s.play(t, other, s.settings(), nothing))
	})
}

// A node that restarts is sent what was meant for its former self, whose actors had the same numbers.
func TestLettersOfAFormerLifeAreIgnored(t *testing.T) {
	former, present := newScript(t, 1, 24), newScript(t, 2, 24)
	for shift := range 2 {
		simulate(t, 1, nodes, func(t *testing.T, n *network) {
			var old []letter
			n.setMeddler(func(l letter) []letter {
				old = append(old, letter{l.from, l.to, l.sender, proto.Clone(l.message)})
				return []letter{l}
			})
			n.node("a").system.ProcessRegistry.SequenceID += uint64(shift)
			check(t, former.wander(t, n.node("a"), 1))
			time.Sleep(time.Second)
			n.boot("a")
			n.setMeddler(func(l letter) (letters []letter) {
				if round, ok := l.message.(*messages.Round); ok {
					for _, o := range old {
						if replies, ok := o.message.(*messages.Replies); ok && replies.Number == round.Number {
							letters = append(letters, o)
						}
					}
					letters, old = append(letters, old[:min(len(old), 2)]...), old[min(len(old), 2):]
				}
				return append(letters, l)
			})
			check(t, present.wander(t, n.node("a"), 2))
		})
	}
}

func TestStartsWithoutSilentNodesAndTriesThemLater(t *testing.T) {
	s := newScript(t, 1, 60)
	simulate(t, 1, []string{"a"}, func(t *testing.T, n *network) {
		rt := n.node("a")
		_, err := rt.Start(s.settings(), "g", 1, []string{"b"})
		fails(t, err, "no node can host clusters")

		// Now b is shunned, and a stands in.
		e, err := rt.Start(s.settings(), "g", 2, []string{"b"})
		check(t, err)
		defer e.Stop()
		check(t, s.play(t, e, s.settings(), nothing))
		n.boot("b")
		time.Sleep(shunTime + time.Second)
		if shares, err := settle(e, []string{"b", "absent"}); err != nil || len(shares) != 1 || shares["b"].Clusters == 0 {
			t.Fatalf("the shares are %v, %v", shares, err)
		}
	})
}

func TestLossOfEveryHostBeforeTheLoad(t *testing.T) {
	simulate(t, 1, nodes, func(t *testing.T, n *network) {
		e, err := n.node("a").Start(new(messages.Settings), "g", 1, []string{"b"})
		check(t, err)
		defer e.Stop()
		n.node("a").Forget("b")
		_, _, err = e.Balance([]string{"b"})
		fails(t, err, "the host at b failed")
	})
}

func TestPartitionFailsTheEngineAndFreesItsHost(t *testing.T) {
	s := newScript(t, 1, 24)
	simulate(t, 1, nodes, func(t *testing.T, n *network) {
		e, err := n.node("a").Start(s.settings(), "g", 1, []string{"b"})
		check(t, err)
		defer e.Stop()
		check(t, s.play(t, e, s.settings(), nothing))
		const long = 2 * hostPatience * pulseEvery
		time.Sleep(long)
		_, _, err = e.Balance([]string{"b"})
		check(t, err) // being idle is no fault

		n.setMeddler(func(letter) []letter { return nil })
		time.Sleep(long)
		_, _, err = e.Balance([]string{"b"})
		fails(t, err, "it does not answer")
		if hosts := n.node("b").Hosts(); hosts != 0 {
			t.Errorf("b has %d hosts", hosts)
		}
	})
}

func TestMoveToANodeThatGoesMeanwhile(t *testing.T) {
	s := newScript(t, 1, 24)
	simulate(t, 1, nodes, func(t *testing.T, n *network) {
		e, err := n.node("a").Start(s.settings(), "g", 1, []string{"b"})
		check(t, err)
		defer e.Stop()
		check(t, s.play(t, e, s.settings(), nothing))
		n.setMeddler(func(l letter) []letter {
			if l.to.Address == "c" && is[*messages.Round](l.message) { // its introduction
				return nil
			}
			return []letter{l}
		})
		_, err = settle(e, []string{"c"})
		fails(t, err, "a move was planned to c, which has gone")
	})
}

func TestAbortFailsPresentAndLaterCalls(t *testing.T) {
	s := newScript(t, 1, 24)
	simulate(t, 1, nodes, func(t *testing.T, n *network) {
		busy, err := n.node("a").Start(s.settings(), "busy", 1, []string{"b"})
		check(t, err)
		defer busy.Stop()
		n.setMeddler(func(l letter) []letter {
			if hasOrders(l.message) {
				busy.Abort("enough")
			}
			return []letter{l}
		})
		fails(t, s.play(t, busy, s.settings(), nothing), "enough")

		idle, err := n.node("a").Start(s.settings(), "idle", 2, []string{"a"})
		check(t, err)
		defer idle.Stop()
		check(t, s.play(t, idle, s.settings(), nothing))
		idle.Abort("enough")
		_, err = idle.Ask(list)
		fails(t, err, "enough")
	})
}

func TestStoppedEngineRefusesCalls(t *testing.T) {
	simulate(t, 1, nil, func(t *testing.T, _ *network) {
		e := Start(new(messages.Settings))
		e.Stop()
		_, err := e.Ask(list)
		fails(t, err, "stopped")
		e.Stop()
	})
}

// A stop overtakes the round, which then finds the host waiting for its clusters to end.
func TestStoppingHostStartsNoClusters(t *testing.T) {
	simulate(t, 1, []string{"a"}, func(t *testing.T, n *network) {
		root, release := n.node("a").system.Root, make(chan struct{})
		host := root.Spawn(hostProps(1, 0).Configure(actor.WithReceiverMiddleware(func(next actor.ReceiverFunc) actor.ReceiverFunc {
			return func(ctx actor.ReceiverContext, envelope *actor.MessageEnvelope) {
				if _, ok := envelope.Message.(*actor.Started); ok {
					ctx.(actor.Context).Spawn(actor.PropsFromFunc(func(actor.Context) { <-release }))
				}
				next(ctx, envelope)
			}
		})))
		defer close(release)
		root.Stop(host)
		build := &messages.Order{Kind: &messages.Order_Build{Build: &messages.Build{Subtree: new(messages.Edges)}}}
		answer, err := root.RequestFuture(host, &messages.Round{Number: 1, Scene: &messages.Scene{Clusters: 1}, Orders: []*messages.Order{build}}, time.Minute).Result()
		if replies, _ := answer.(*messages.Replies); replies.GetFailure() == "" {
			t.Errorf("the answer is %v, %v", answer, err)
		}
	})
}
