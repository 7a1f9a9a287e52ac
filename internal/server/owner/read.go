package owner

import (
	"context"
	"errors"
	"time"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/server/peer"
	"github.com/kinetic-mst/kmst/internal/server/store"
)

const (
	// A follower hears of a commit a little after the leader has answered it. One that takes longer than this is passed over.
	versionPatience = 300 * time.Millisecond
	// A part of an answer is sent once it has this many bytes.
	partBytes = 256 << 10
)

// open returns a reading of this node's store that can serve a request. It may wait a little for the version.
func (o *Owner) open(ctx context.Context, request *peer.ReadRequest, wait bool) (*store.Reading, error) {
	wanted := store.Wanted{ID: request.Graph, Version: request.Version, OrLater: request.OrLater}
	switch request.Kind.(type) {
	case *peer.ReadRequest_Find, *peer.ReadRequest_AtVertex:
		wanted.Indexed = true
	}
	ctx, cancel := context.WithTimeout(ctx, versionPatience)
	defer cancel()
	for {
		changed := o.store.Changed()
		reading, err := o.store.Read(wanted)
		if !wait || !errors.Is(err, store.ErrBehind) {
			return reading, err
		}
		select {
		case <-changed:
		case <-ctx.Done():
			return nil, err
		}
	}
}

// read serves the call of that name.
func (o *Owner) read(ctx context.Context, request *peer.ReadRequest, send func(*peer.ReadResponse) error) error {
	reading, err := o.open(ctx, request, true)
	if err != nil {
		return err
	}
	defer reading.Close()
	p := &packer{send: send}
	switch kind := request.Kind.(type) {
	case *peer.ReadRequest_Vertices:
		err = reading.EachVertex(p.addName)
	case *peer.ReadRequest_Rows:
		err = reading.Rows(p.addRow)
	case *peer.ReadRequest_AtVertex:
		err = reading.RowsAt(kind.AtVertex, p.addRow)
	case *peer.ReadRequest_Find:
		err = p.find(reading, kind.Find)
	case *peer.ReadRequest_Ages:
		err = p.addSome(reading, kind.Ages.GetAges())
	}
	if err != nil {
		return err
	}
	return p.flush()
}

// packer sends names or rows in parts.
type packer struct {
	send   func(*peer.ReadResponse) error
	packed []byte
	sent   bool
}

func (p *packer) addName(name string) error {
	p.packed = store.PackName(p.packed, name)
	return p.flushIfFull()
}

func (p *packer) addRow(r model.Row) error {
	p.packed = store.PackRow(p.packed, r)
	return p.flushIfFull()
}

func (p *packer) flushIfFull() error {
	if len(p.packed) < partBytes {
		return nil
	}
	err := p.flush()
	p.packed = make([]byte, 0, partBytes+partBytes/64)
	return err
}

func (p *packer) flush() error {
	if len(p.packed) == 0 {
		return nil
	}
	p.sent = true
	return p.send(&peer.ReadResponse{Packed: p.packed})
}

func (p *packer) find(reading *store.Reading, names *peer.EdgeNames) error {
	edges := make([]graph.EdgeName, len(names.U))
	for i := range edges {
		edges[i] = graph.EdgeName{U: names.U[i], V: names.V[i], Key: names.Key[i]}
	}
	var sending error
	err := reading.Find(edges, func(r model.Row) {
		if sending == nil {
			sending = p.addRow(r)
		}
	})
	return errors.Join(err, sending)
}

// addSome adds the rows of some ages until a part is full, since keys may be long.
func (p *packer) addSome(reading *store.Reading, ages []uint64) error {
	for i := 0; i < len(ages) && !p.sent; i++ {
		r, found, err := reading.Row(ages[i])
		if found {
			err = p.addRow(r)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
