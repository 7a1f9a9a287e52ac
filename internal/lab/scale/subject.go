package scale

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/client"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

const dropTimeout = 10 * time.Second

// subject is one graph of a trial, with a client of its own. While a phase runs, one goroutine has it.
type subject struct {
	input  *input
	name   string // This is empty for a temporary graph.
	client *client.Client
	graph  *client.Graph // This is nil until the graph is loaded.
	progress
}

func (t *trial) addSubject(in *input) error {
	c, err := t.connect()
	if err != nil {
		return err
	}
	s := &subject{input: in, client: c}
	if t.Stored {
		s.name = "scale-" + rand.Text()
	}
	t.subjects = append(t.subjects, s)
	return nil
}

// discard removes the graphs and closes their clients.
func (t *trial) discard() {
	existing := t.Servers != nil
	failures := make([]error, len(t.subjects))
	var dropping sync.WaitGroup
	for i, s := range t.subjects {
		dropping.Go(func() {
			defer s.client.Close()
			switch {
			case s.name == "":
				failures[i] = s.dropTemporary()
			case existing: // Local nodes are about to lose all their data, and an interrupt may have ended them.
				failures[i] = s.dropStored()
			}
		})
	}
	dropping.Wait()
	for _, err := range failures {
		if err != nil && existing {
			t.warn("%v", err)
		}
	}
}

func (s *subject) dropTemporary() error {
	if s.graph == nil {
		return nil
	}
	if err := s.graph.Close(); err != nil {
		return fmt.Errorf("the temporary graph may stay for %v more: %w", wire.Lease, err)
	}
	return nil
}

// dropStored tries even if the load has failed, since only the answer to its last part may have been lost.
func (s *subject) dropStored() error {
	ctx, cancel := context.WithTimeout(context.Background(), dropTimeout)
	defer cancel()
	if err := s.client.Drop(ctx, s.name); err != nil && !errors.Is(err, model.ErrNoGraph) {
		return fmt.Errorf("the graph %s may still be stored; remove it with kmst drop: %w", s.name, err)
	}
	return nil
}
