package owner

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/server/peer"
)

func failsWith(t *testing.T, err error, text string) {
	t.Helper()
	if !errors.Is(err, model.ErrUnavailable) || !strings.Contains(err.Error(), text) {
		t.Errorf("the error is %v, want one that is unavailable and says %q", err, text)
	}
}

func errorOf[Response any](_ *Response, err error) error { return err }

func (x *trial) inspect() *peer.Claim {
	x.t.Helper()
	claim, err := peer.Inspect.Call(x.t.Context(), x.network(), x.owner, &peer.Target{Leader: x.sender(), Engine: x.engine})
	check(x.t, err)
	return claim
}

func (x *trial) listed() []*peer.Engine {
	x.t.Helper()
	list, err := peer.List.Call(x.t.Context(), x.network(), x.owner, x.sender())
	check(x.t, err)
	return list.Engines
}

func TestReplacedLeaderIsRefused(t *testing.T) {
	t.Parallel()
	x := newDeployment(t).begin(t, setup{edges: smallGraph(), owner: worker})
	ctx, network := t.Context(), x.network()
	old, run := x.target(), x.runRequest(request("a", advance(5)))
	later := &peer.Target{Leader: old.Leader, Engine: &peer.Engine{Graph: x.id, Epoch: x.epoch + 1}}
	x.term++
	x.listed()
	for _, err := range []error{
		errorOf(x.send(run)),
		errorOf(peer.Build.Call(ctx, network, worker, &peer.BuildRequest{Target: later, Graph: x.graph()})),
		errorOf(peer.Tend.Call(ctx, network, worker, &peer.TendRequest{Target: old})),
		errorOf(peer.Tally.Call(ctx, network, worker, old)),
		errorOf(peer.Forest.Call(ctx, network, worker, old)),
		errorOf(peer.Inspect.Call(ctx, network, worker, old)),
		errorOf(peer.Stop.Call(ctx, network, worker, old)),
		errorOf(peer.List.Call(ctx, network, worker, old.Leader)),
	} {
		failsWith(t, err, "the leader of term 2")
	}
	x.finish(request("a", advance(1), forest))
}

func TestCallThatWaitedForItsTurnIsRefusedAfterAChangeOfLeader(t *testing.T) {
	t.Parallel()
	x := newDeployment(t).begin(t, setup{edges: smallGraph()})
	old := x.target()
	e, err := x.owners[leader].find(old)
	check(t, err)
	x.term++
	x.inspect()
	err = e.at(old, func() error { return errPlanted })
	if err == nil || errors.Is(err, errPlanted) {
		t.Errorf("the call got %v, want a refusal before its work", err)
	}
}

func TestCommitIsUnconfirmedUntilALeaderNamesItsVersion(t *testing.T) {
	t.Parallel()
	x := newDeployment(t).begin(t, setup{edges: smallGraph(), owner: voter, watched: true})
	if claim := x.inspect(); claim.Unconfirmed != nil || claim.State.Version != x.graph().Version {
		t.Fatalf("a new engine claims %v", claim)
	}
	lost := request("a", set("a", "b", 7, 0), advance(2))
	result, err := x.send(x.runRequest(lost))
	check(t, err)

	x.term++
	_, err = x.send(x.runRequest(request("b", weight)))
	failsWith(t, err, "its engine has version")
	claim := x.inspect()
	if !proto.Equal(claim.Unconfirmed, result.Commit) || claim.Term != 1 || claim.State.Version != x.graph().Version+1 {
		t.Fatalf("the engine claims %v, want the commit %v of term 1", claim, result.Commit)
	}

	x.commit(claim.Unconfirmed)
	x.checkResponse(lost, x.decode(result.Outcomes[0].Response))
	x.checkState(claim.State)
	if x.inspect().Unconfirmed == nil {
		t.Error("the engine takes its commit for confirmed, and no leader has said so")
	}
	x.finish(request("b", forest))
	if claim := x.inspect(); claim.Unconfirmed != nil {
		t.Errorf("after a query at its version, the engine still claims %v", claim)
	}
}

func TestOnlyALaterEngineReplacesOne(t *testing.T) {
	t.Parallel()
	x := newDeployment(t).begin(t, setup{edges: smallGraph(), owner: worker})
	first := x.target()
	x.build()
	for _, target := range []*peer.Target{first, x.target()} {
		_, err := peer.Build.Call(t.Context(), x.network(), worker, &peer.BuildRequest{Target: target, Graph: x.graph()})
		failsWith(t, err, "a later engine")
	}
	failsWith(t, errorOf(peer.Tally.Call(t.Context(), x.network(), worker, first)), errNoEngine.Error())
	check(t, errorOf(peer.Stop.Call(t.Context(), x.network(), worker, first)))
	if engines := x.listed(); len(engines) != 1 || !proto.Equal(engines[0], x.engine) {
		t.Fatalf("the owner lists %v, want %v", engines, x.engine)
	}
	x.finish(request("a", advance(1)))
	check(t, errorOf(peer.Stop.Call(t.Context(), x.network(), worker, x.target())))
	if o := x.owners[worker]; o.Count() != 0 || o.InUse() {
		t.Errorf("after a stop, the owner has %d engines", o.Count())
	}
}

func TestEngineIsFreedAfterAFailure(t *testing.T) {
	t.Parallel()
	d := newDeployment(t)
	for name, fail := range map[string]func(*trial) error{
		"a run without calls": func(x *trial) error { return errorOf(x.send(x.runRequest())) },
		"a panic": func(x *trial) error {
			return errorOf(x.send(&peer.RunRequest{Target: x.target(), Calls: []*peer.Call{{}}}))
		},
		"a build whose actors do not start": func(x *trial) error {
			x.engine = &peer.Engine{Graph: x.id, Epoch: x.epoch + 1}
			build := &peer.BuildRequest{Target: x.target(), Graph: x.graph(), Roster: &peer.Roster{Hosts: allNodes}}
			return errorOf(peer.Build.Call(x.t.Context(), x.network(), x.owner, build))
		},
	} {
		t.Run(name, func(t *testing.T) {
			x := d.begin(t, setup{edges: smallGraph()})
			if err := fail(x); !errors.Is(err, model.ErrUnavailable) || len(x.listed()) > 0 {
				t.Errorf("after the error %v, the owner lists %v", err, x.listed())
			}
		})
	}
}

func TestClosedOwnerTakesNoEngine(t *testing.T) {
	t.Parallel()
	x := newDeployment(t).begin(t, setup{edges: smallGraph(), owner: worker})
	x.owners[worker].Close()
	_, err := peer.Build.Call(t.Context(), x.network(), worker, &peer.BuildRequest{Target: x.target(), Graph: x.graph()})
	failsWith(t, err, "it is stopping")
	if count := x.owners[worker].Count(); count != 0 {
		t.Errorf("it has %d engines", count)
	}
}

func TestForestIsListedByAge(t *testing.T) {
	t.Parallel()
	x := newDeployment(t).begin(t, setup{edges: smallGraph(), owner: worker})
	x.finish(request("a", advance(2)))
	list, err := peer.Forest.Call(t.Context(), x.network(), worker, x.target())
	if want := []uint64{2, 3, 4, 8}; err != nil || !slices.Equal(list.Ages, want) {
		t.Errorf("the forest is %v, %v; want %v", list, err, want)
	}
}
