package client

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"time"

	"github.com/kinetic-mst/kmst/internal/graph/spill"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// Create loads the graph that read describes. Repeated pairs are resolved here,
// so that a fault names its place just as in an embedded run. A large graph
// passes through temporary files, and only the names of its vertices stay in memory.
func (c *Client) Create(ctx context.Context, name string, settings *wire.Settings, read func(model.Sink) error) (*Graph, error) {
	if err := wire.CheckLabel("graph name", name); err != nil {
		return nil, err
	}
	u := c.newUpload(ctx)
	packer := wire.NewPacker(name, u.id, settings, u.send)
	// An empty first part finds a taken name or a wrong address before a long read.
	if err := cmp.Or(packer.Flush(), u.wait()); err != nil {
		u.release()
		return nil, err
	}
	err := spill.Scan(ctx, read, packer)
	if err == nil {
		err = packer.Finish()
	}
	err = u.end(err)
	if err != nil {
		return nil, err
	}
	g := c.handle(u.id)
	if name == "" {
		g.discard = u.discard
	} else {
		u.release()
	}
	return g, nil
}

// upload sends one part while the next is made, and keeps the lease alive.
// At most one part is under way, and none is sent after one has failed.
type upload struct {
	client  *Client
	ctx     context.Context
	id      string
	sending chan error
	failure error
	release context.CancelFunc // lets the lease run out
}

func (c *Client) newUpload(ctx context.Context) *upload {
	lease, release := context.WithCancel(context.Background())
	u := &upload{client: c, ctx: ctx, id: rand.Text(), release: release}
	go func() {
		for tick := time.Tick(wire.Lease / 6); ; {
			select {
			case <-tick:
				_, _ = call(lease, c, wire.KmstClient.Describe, &wire.DescribeRequest{Id: u.id, Brief: true}) // Any call renews the lease.
			case <-lease.Done():
				return
			}
		}
	}()
	return u
}

func (u *upload) send(part *wire.LoadRequest) error {
	if err := u.wait(); err != nil {
		return err
	}
	sending := make(chan error, 1)
	go func() { sending <- u.client.Load(u.ctx, part) }()
	u.sending = sending
	return nil
}

func (u *upload) wait() error {
	if u.sending != nil {
		u.failure = <-u.sending
		u.sending = nil
	}
	return u.failure
}

// end waits for the last part, and discards the load if it or the reading has failed.
func (u *upload) end(reading error) error {
	err := cmp.Or(u.wait(), reading)
	if errors.Is(err, model.ErrUnavailable) {
		u.release()
	} else if err != nil {
		_ = u.discard() // If this fails, the load is dropped when its lease ends.
	}
	return err
}

func (u *upload) discard() error {
	u.release()
	ctx, cancel := context.WithTimeout(context.Background(), dropTimeout)
	defer cancel()
	return u.client.drop(ctx, u.id)
}
