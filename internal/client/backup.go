package client

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/kinetic-mst/kmst/internal/backup"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/wire"
)

// contents sums up the graphs of a backup.
type contents []*wire.GraphInfo

func (c *contents) add(part *wire.LoadRequest) {
	if part.Part == 0 {
		*c = append(*c, &wire.GraphInfo{Graph: part.Graph, T: part.Settings.GetFrom()})
	}
	last := (*c)[len(*c)-1]
	last.Vertices, last.Edges = last.Vertices+uint32(len(part.Vertices)), last.Edges+uint32(len(part.U))
}

// Backup writes all named graphs. It is retried only until the first part has been written.
func (c *Client) Backup(ctx context.Context, w io.Writer) ([]*wire.GraphInfo, error) {
	var written contents
	out := backup.NewWriter(w)
	err := c.retry(ctx, func(stub wire.KmstClient, _ func()) error {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		stream, err := stub.Backup(ctx, new(wire.BackupRequest))
		if err != nil {
			return err
		}
		for stream.Receive() {
			if err := out.Write(stream.Msg()); err != nil {
				return err
			}
			written.add(stream.Msg())
		}
		if err := stream.Err(); err != nil && written != nil {
			return model.Because(model.ErrUnavailable, fmt.Sprintf("the backup was cut off; make it again: %v", err))
		}
		return stream.Err()
	})
	if err != nil {
		return nil, err
	}
	return written, out.Close()
}

// Restore checks a backup through, and then loads its graphs.
func (c *Client) Restore(ctx context.Context, r io.ReadSeeker) ([]*wire.GraphInfo, error) {
	start, err := r.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil, err
	}
	var all contents
	if err := backup.Read(r, func(part *wire.LoadRequest) error { all.add(part); return ctx.Err() }); err != nil {
		return nil, err
	}
	existing, err := c.List(ctx)
	if err != nil {
		return nil, err
	}
	for _, g := range existing {
		if slices.ContainsFunc(all, func(saved *wire.GraphInfo) bool { return saved.Graph == g.Graph }) {
			return nil, fmt.Errorf("%w: %s; drop it to restore the backup", model.ErrGraphExists, model.Quote(g.Graph))
		}
	}
	if _, err := r.Seek(start, io.SeekStart); err != nil {
		return nil, err
	}

	var u *upload
	restored := 0
	err = backup.Read(r, func(part *wire.LoadRequest) error {
		if part.Part == 0 {
			u = c.newUpload(ctx)
		}
		part.Id = u.id
		if err := u.send(part); err != nil || !part.Last {
			return err
		}
		if err := u.wait(); err != nil {
			return err
		}
		u.release()
		u, restored = nil, restored+1
		return nil
	})
	if u != nil {
		err = u.end(err)
	}
	return all[:min(restored, len(all))], err
}
