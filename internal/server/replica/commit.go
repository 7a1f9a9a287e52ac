package replica

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/hashicorp/raft"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

// MaxCommandBytes bounds an entry of the log.
const MaxCommandBytes = 256 << 20

// backlog counts the entries that this node has proposed and that are not yet in its
// store, whether or not they are still waited for.
type backlog struct {
	mu                 sync.Mutex
	commands, barriers int
	// moved is when an entry last left the backlog, or came into an empty one.
	moved time.Time
}

// await keeps an entry in one of the backlog's counts until Raft has decided it.
func (b *backlog) await(count *int, propose func() raft.Future) raft.Future {
	b.mu.Lock()
	if b.commands+b.barriers == 0 {
		b.moved = time.Now()
	}
	*count++
	b.mu.Unlock()

	future := propose()
	_ = future.Error() // This waits. The caller gets the same error from the future.

	b.mu.Lock()
	defer b.mu.Unlock()
	*count--
	b.moved = time.Now()
	return future
}

// Undecided reports whether any command is in the log and not yet in the store.
func (r *Replica) Undecided() bool {
	r.backlog.mu.Lock()
	defer r.backlog.mu.Unlock()
	return r.backlog.commands > 0
}

// Stall is how long entries have been waiting with none of them applied.
func (r *Replica) Stall() time.Duration {
	b := &r.backlog
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.commands+b.barriers == 0 {
		return 0
	}
	return time.Since(b.moved)
}

// Commit adds a command to the log and waits until the store has it. After
// ErrUnavailable it may yet be carried out; any other error is a refusal.
func (r *Replica) Commit(ctx context.Context, command *store.Command) error {
	data, err := proto.Marshal(command)
	if err != nil {
		return err
	}
	entry := raft.Log{Data: data}
	switch {
	case command.Essential():
		entry.Extensions = essential
	case len(data) > MaxCommandBytes:
		return fmt.Errorf("%w: one commit would take %d MiB, and the most is %d", model.ErrLimit, len(data)>>20, MaxCommandBytes>>20)
	case !r.Takes(len(data)):
		return fmt.Errorf("%w: the leader's disk is full; free some space or drop a graph", model.ErrLimit)
	}
	var future raft.ApplyFuture
	err = await(ctx, func() raft.Future {
		return r.backlog.await(&r.backlog.commands, func() raft.Future {
			future = r.raft.ApplyLog(entry, 0)
			return future
		})
	})
	if err != nil {
		return err
	}
	refusal, _ := future.Response().(error)
	if errors.Is(refusal, errStopped) {
		return fmt.Errorf("%w: %w", model.ErrUnavailable, refusal)
	}
	return refusal
}

// Barrier returns once a majority has confirmed this node's lead, and the store has all that was committed.
func (r *Replica) Barrier(ctx context.Context) error {
	return await(ctx, func() raft.Future {
		return r.backlog.await(&r.backlog.barriers, func() raft.Future { return r.raft.Barrier(0) })
	})
}

func await(ctx context.Context, start func() raft.Future) error {
	done := make(chan error, 1)
	go func() { done <- start().Error() }()
	select {
	case err := <-done:
		return unavailable(err)
	case <-ctx.Done():
		return unavailable(context.Cause(ctx))
	}
}

// unavailable makes an error wrap model.ErrUnavailable. It leaves nil as it is.
func unavailable(err error) error {
	if err != nil && !errors.Is(err, model.ErrUnavailable) {
		return model.Because(model.ErrUnavailable, err.Error())
	}
	return err
}
