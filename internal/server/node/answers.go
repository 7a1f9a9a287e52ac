package node

import (
	"cmp"
	"context"
	"sync"

	"github.com/kinetic-mst/kmst/internal/graph"
)

// Answers of less than this are always let through. The bounds on the calls under way suffice for those.
const smallAnswer = 1 << 20

// answerLimits bounds the names in one window's records, on a node with a memory budget, or with 0 for none.
func answerLimits(budget int64) graph.Limits {
	const usual, most = 16 << 20, 256 << 20
	limit := int(min(max(cmp.Or(budget/8, most), usual), most))
	return graph.Limits{Usual: usual, Most: limit}
}

// outbox counts the bytes of the large answers that are being sent. A slow reader keeps its
// answer in memory, so many of them together could take far more than any one may.
type outbox struct {
	most int

	mu    sync.Mutex
	bytes int
}

// take makes room for an answer until the context ends. It refuses if others have
// the room, unless the answer is owed: it is committed, and could not be asked for again.
func (o *outbox) take(ctx context.Context, bytes int, owed bool) error {
	if bytes < smallAnswer {
		return nil
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	if !owed && o.bytes > 0 && o.bytes+bytes > o.most {
		return o.busy()
	}
	o.bytes += bytes
	context.AfterFunc(ctx, func() {
		o.mu.Lock()
		defer o.mu.Unlock()
		o.bytes -= bytes
	})
	return nil
}

// mayOwe refuses work whose answer would be owed, once such answers have overfilled the outbox.
func (o *outbox) mayOwe() error {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.bytes > 2*o.most {
		return o.busy()
	}
	return nil
}

func (o *outbox) busy() error {
	return unavailable("busy: %d MiB of other answers are being sent", o.bytes>>20)
}
