package node

import (
	"context"
	"slices"
	"sync"
	"time"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/server/peer"
)

const (
	inventoryEvery = time.Second
	// A new leader waits this long to hear of the engines that there are, and then rebuilds any others.
	inventoryPatience = 750 * time.Millisecond
)

// eachInventory asks all the nodes at once which engines they own, and passes over those that do not say.
func (lead *leadership) eachInventory(visit func(actors.Peer, []*peer.Engine)) {
	ctx, cancel := context.WithTimeout(lead.ctx, inventoryPatience)
	defer cancel()
	var asking sync.WaitGroup
	for _, p := range lead.peersOfProtocol() {
		asking.Go(func() {
			if list, err := peer.List.Call(ctx, lead.network, actorPort.of(p).String(), lead.sender()); err == nil {
				visit(p, list.Engines)
			}
		})
	}
	asking.Wait()
}

// inheritEngines comes before any call is served. It gives each graph the latest engine that
// earlier leaders have left of it. Whether that is still good is found out when it is first needed.
func (lead *leadership) inheritEngines() {
	var mu sync.Mutex
	lead.eachInventory(func(p actors.Peer, engines []*peer.Engine) {
		mu.Lock()
		defer mu.Unlock()
		for _, engine := range engines {
			if t := lead.tenureOf(engine.Graph); lead.replica.Store.Graph(engine.Graph) != nil && (t == nil || t.engine.Epoch < engine.Epoch) {
				lead.served(engine.Graph).tenure.Store(&tenure{owner: p, engine: engine})
			}
		}
	})
}

// checkInventories notes the engines that their owners have lost, and stops those that no graph uses.
func (lead *leadership) checkInventories() {
	// An engine that was built before its owner was asked must be in the answer.
	built := slices.DeleteFunc(lead.tenures(), func(t *tenure) bool { return t.state.Load() == nil })
	lead.eachInventory(func(p actors.Peer, engines []*peer.Engine) {
		listed := map[uint64]bool{}
		for _, engine := range engines {
			listed[engine.Epoch] = true
			if t := lead.tenureOf(engine.Graph); t == nil || t.engine.Epoch != engine.Epoch {
				_ = lead.stopEngine(actorPort.of(p).String(), engine) // If this fails, the next pass tries again.
			}
		}
		for _, t := range built {
			if t.owner.Id == p.Id && !listed[t.engine.Epoch] {
				t.missing.Store(true)
			}
		}
	})
}

// tenures lists those of all graphs that have one.
func (lead *leadership) tenures() (all []*tenure) {
	for _, s := range lead.allServed() {
		if t := s.tenure.Load(); t != nil {
			all = append(all, t)
		}
	}
	return all
}
