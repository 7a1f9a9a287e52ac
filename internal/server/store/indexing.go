package store

import (
	"context"
	"fmt"

	"github.com/cockroachdb/pebble/v2"

	"github.com/kinetic-mst/kmst/internal/model"
)

// indexing is the writing of a loaded graph's pages of ends. That takes seconds for a
// large graph, so each node does it for itself, in the background and outside the log's order.
//
// From the graph's last part until its last page is written, the graph has the key
// unindexed. Pebble loses only the latest writes in a crash, so the work starts
// again if any page is missing. It then writes the same pages.
type indexing struct {
	// done is closed when the work has ended. Only then may err be read.
	done chan struct{}
	err  error
}

var errAbandoned = model.Because(model.ErrUnavailable, "the graph was dropped or replaced while it was being indexed")

// wait returns at once for a graph that has no indexing.
func (i *indexing) wait(ctx context.Context) error {
	if i == nil {
		return nil
	}
	select {
	case <-i.done:
		return i.err
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

// AwaitIndex returns when the edges of a graph can be found by their ends. A view would wait for that too, but with no way out.
func (s *Store) AwaitIndex(ctx context.Context, g *Graph) error { return s.indexingOf(g).wait(ctx) }

func (s *Store) indexingOf(g *Graph) *indexing {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.indexings[g.Number]
}

// startIndexing needs mu to be held, and the graph's rows to be written.
func (s *Store) startIndexing(g *Graph) {
	job, rows := &indexing{done: make(chan struct{})}, s.db.NewSnapshot()
	s.indexings[g.Number] = job
	s.indexers.Go(func() {
		defer close(job.done)
		defer rows.Close()
		job.err = s.index(job, g, rows)

		s.mu.Lock()
		defer s.mu.Unlock()
		switch {
		case s.indexings[g.Number] != job:
		case job.err == nil:
			delete(s.indexings, g.Number)
		default:
			s.indexFailure = fmt.Errorf("cannot index the graph %s: %w", g.Id, job.err)
		}
	})
}

func (s *Store) index(job *indexing, g *Graph, rows pebble.Reader) error {
	batch := s.db.NewBatch()
	defer func() { batch.Close() }()
	// The lock keeps a page from outlasting a drop or a restore.
	write := func() error {
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.indexings[g.Number] != job {
			return errAbandoned
		}
		err := batch.Commit(pebble.NoSync)
		batch.Close()
		batch = s.db.NewBatch()
		return err
	}
	err := writeIndex(rows, g, func(key, page []byte) error {
		_ = batch.Set(key, page, nil) // A batch without an index takes every key.
		if batch.Len() < spillBytes {
			return nil
		}
		return write()
	})
	if err != nil {
		return err
	}
	_ = batch.Delete(unindexed.prefix(g.Number), nil)
	return write()
}

// resumeIndexing starts the work that was unfinished when the store was last open.
func (s *Store) resumeIndexing() error {
	for _, g := range s.Graphs() {
		_, pending, err := get(s.db, unindexed.prefix(g.Number))
		if err != nil {
			return err
		}
		if pending {
			s.mu.Lock()
			s.startIndexing(g)
			s.mu.Unlock()
		}
	}
	return nil
}

// abandonIndexing makes sure that no more pages are written, of any graph.
func (s *Store) abandonIndexing() {
	s.mu.Lock()
	defer s.mu.Unlock()
	clear(s.indexings)
}
