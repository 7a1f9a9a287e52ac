// Package fleet runs a deployment as child processes on loopback, so that tests
// and experiments can kill, freeze and restart its nodes. With a [Rig], each
// node runs in a container that limits its processor time.
package fleet

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
)

// Config is what the nodes of a fleet have in common.
type Config struct {
	// Binary is the path of kmst.
	Binary string
	// Env is added to this process's environment, less its KMST_ variables.
	Env []string
	// Dir must exist. It gets a data directory and a log for each node.
	Dir string
	// Flags are given to every node, before its own.
	Flags []string
	// Credential is the client's, if Flags name a secret.
	Credential []byte
	// Rig, if it is set, runs every node in a container, with its own binary in place of any other.
	Rig *Rig
}

// Fleet is a set of nodes. It is not safe for concurrent use, but different nodes
// may be started and stopped at the same time.
type Fleet struct {
	// Nodes are in the order in which they were added, whether or not they run.
	Nodes []*Node

	config Config
	blocks []block
}

// New returns a fleet without nodes. It must be closed.
func New(c Config) *Fleet { return &Fleet{config: c} }

// Add returns a node that has an address, and has yet to be started.
func (f *Fleet) Add(flags ...string) (*Node, error) {
	name := filepath.Join(f.config.Dir, "node"+strconv.Itoa(len(f.Nodes)+1))
	n := &Node{Data: name, LogFile: name + ".log", Flags: flags, fleet: f}
	if err := n.Move(); err != nil {
		return nil, err
	}
	f.Nodes = append(f.Nodes, n)
	return n, nil
}

// Found starts the first nodes of a fleet, which found a deployment together. See [Fleet.Await].
func (f *Fleet) Found(ctx context.Context, nodes int) error {
	for range nodes {
		if _, err := f.Add(); err != nil {
			return err
		}
	}
	for _, n := range f.Nodes {
		if nodes > 1 {
			n.Flags = []string{"--join", strings.Join(f.Addresses(), ","), "--expect", strconv.Itoa(nodes)}
		}
		if err := n.Start(ctx); err != nil {
			return err
		}
	}
	return nil
}

// Addresses lists those of all nodes, as a client would be given them.
func (f *Fleet) Addresses() (addresses []string) {
	for _, n := range f.Nodes {
		addresses = append(addresses, n.Address)
	}
	return addresses
}

// Close kills the nodes, and leaves their files. It fails if one had ended unasked.
func (f *Fleet) Close() (err error) {
	for _, n := range f.Nodes {
		if n.process != nil {
			err = errors.Join(err, n.Kill())
		}
	}
	for _, b := range f.blocks {
		if failed := b.lock.Close(); failed != nil {
			err = errors.Join(err, fmt.Errorf("releasing %s: %w", b.address, failed))
		}
	}
	return err
}
