package fleet

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"os"
	"slices"
	"syscall"
	"time"
)

const pollEvery = 50 * time.Millisecond

// Node is a data directory and an address, and at times a process. Start and Move
// are for a node that is stopped, and the other methods for one that is not.
type Node struct {
	// Address is where the node is reached. It listens there too, unless Listen is set.
	Address, Listen string
	// LogFile has the output of all the node's processes.
	Data, LogFile string
	// Flags are read at each start.
	Flags []string
	// Binary, if it is set, is started in place of the fleet's.
	Binary string

	fleet   *Fleet
	process *process // nil while it is stopped
}

// Move gives the node another address.
func (n *Node) Move() error {
	b, err := reserveBlock()
	if err != nil {
		return err
	}
	n.Address, n.fleet.blocks = b.address, append(n.fleet.blocks, b)
	return nil
}

// Start returns once the node takes connections, which may be before it has a deployment.
func (n *Node) Start(ctx context.Context) error {
	log, err := os.OpenFile(n.LogFile, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	defer log.Close()
	listen := cmp.Or(n.Listen, n.Address)
	n.process, err = n.spawn(listen, log)
	if err != nil {
		return err
	}
	for {
		if conn, err := net.DialTimeout("tcp", listen, time.Second); err == nil {
			return conn.Close()
		}
		select {
		case <-time.After(pollEvery):
		case <-n.process.ended:
			return n.Kill()
		case <-ctx.Done():
			return fmt.Errorf("the node at %s has not started: %w", n.Address, ctx.Err())
		}
	}
}

func (n *Node) spawn(listen string, log *os.File) (*process, error) {
	config := n.fleet.config
	flags := slices.Concat([]string{"--listen", listen}, config.Flags, n.Flags)
	if n.Listen != "" {
		flags = append(flags, "--advertise", n.Address)
	}
	args := func(data string) []string { return append([]string{"node", "--data", data}, flags...) }
	if config.Rig != nil {
		return config.Rig.spawn(args(containedData), config.Env, n.Data, log)
	}
	config.Binary = cmp.Or(n.Binary, config.Binary)
	return spawn(config.Command(args(n.Data)...), log, nil)
}

// Kill is kill -9, and waits for the end. It fails if the node had ended unasked.
func (n *Node) Kill() error {
	p := n.process
	n.process = nil
	if p.hasEnded() {
		return fmt.Errorf("the node at %s has ended by itself (%v); see %s", n.Address, p.result, n.LogFile) //nolint:errorlint // it may be nil
	}
	err := p.Kill()
	<-p.ended
	return errors.Join(err, p.removal)
}

// Terminate sends SIGTERM, and fails unless the node then exits with status 0.
func (n *Node) Terminate(ctx context.Context) error {
	p := n.process
	err := p.Signal(syscall.SIGTERM)
	if err == nil {
		select {
		case <-p.ended:
			n.process, err = nil, errors.Join(p.result, p.removal)
		case <-ctx.Done():
			err = ctx.Err()
		}
	}
	if err != nil {
		return fmt.Errorf("terminating the node at %s: %w", n.Address, err)
	}
	return nil
}

// Freeze sends SIGSTOP. The node's connections stay open, and nothing answers on them.
// A node in a container cannot be frozen.
func (n *Node) Freeze() error {
	if n.process.container != nil {
		return errors.ErrUnsupported
	}
	n.process.frozen = true
	return n.process.freeze()
}

// Resume undoes Freeze.
func (n *Node) Resume() error {
	n.process.frozen = false
	return n.process.resume()
}

func (n *Node) running() bool { return n.process != nil && !n.process.frozen }
