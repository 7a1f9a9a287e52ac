package node

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"sync"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

// admit answers those calls that have been committed before or are refused, and returns the others.
func (s *served) admit(g *store.Graph, group []*call) (admitted []*call) {
	lead := s.leadership
	// The disks and the memory are each looked at once for the group, and only if a call needs them.
	full := sync.OnceValue(lead.room)
	memory := sync.OnceValue(func() capacity { return lead.capacityFor(g.Id) })
	for _, c := range group {
		if c.answered() {
			continue
		}
		var response []byte
		var refusal error
		// If a copy of the request is committed after this look, the version refuses this one.
		if c.Commit {
			// This comes first, so that a copy of the call that it misses is found below.
			noRoom := s.hedged(g, cmp.Or(full(), lead.refuseUpdates(g, c, memory)))
			response, refusal = lead.repeated(g, c)
			if response == nil {
				refusal = cmp.Or(refusal, noRoom)
			}
		}
		if response == nil && refusal == nil && slices.ContainsFunc(c.ops, findsEdges) {
			refusal = lead.replica.Store.AwaitIndex(s.ctx, g)
		}
		if response != nil || refusal != nil {
			c.answer(response, refusal)
			continue
		}
		admitted = append(admitted, c)
	}
	return admitted
}

// refuseUpdates says why there is no room for a call's updates: in memory, or for their answer.
func (lead *leadership) refuseUpdates(g *store.Graph, c *call, memory func() capacity) error {
	if c.Request.Client == "" {
		if err := lead.outbox.mayOwe(); err != nil {
			return err
		}
	}
	growth := growthOf(c.ops)
	if growth == (footprint{}) {
		return nil
	}
	return memory().refuseTooLarge(g.Label(), footprintOf(g).plus(growth))
}

// repeated returns the answer to a request that has been committed before, or nil.
// It refuses another request under a sequence that the client has used.
func (lead *leadership) repeated(g *store.Graph, c *call) ([]byte, error) {
	request := c.Request
	if request.Client == "" {
		return nil, nil
	}
	answer, err := lead.replica.Store.View(g).Answer(request.Client)
	switch {
	case answer == nil || err != nil || answer.Sequence < request.Sequence:
		return nil, err
	case answer.Sequence > request.Sequence:
		return nil, fmt.Errorf("%w: the sequence is %d, and this client has already sent %d", model.ErrInvalid, request.Sequence, answer.Sequence)
	case answer.Digest != nil && !bytes.Equal(answer.Digest, c.Digest):
		return nil, fmt.Errorf("%w: the client %s has already sent a different request with the sequence %d; raise the sequence for each new request",
			model.ErrInvalid, model.Quote(request.Client), request.Sequence)
	}
	c.repeat = true
	return append([]byte{}, answer.Response...), nil
}
