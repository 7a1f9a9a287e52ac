package scale

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/kinetic-mst/kmst/internal/lab/fleet"
	"github.com/kinetic-mst/kmst/internal/server/node"
)

const foundingPatience = 2 * time.Minute

// withFleet calls use with the addresses of fresh nodes. Only their logs outlast it, in dir.
func withFleet(ctx context.Context, binary, dir string, nodes int, use func(servers []string) error) (err error) {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	f := fleet.New(fleet.Config{Binary: binary, Dir: dir})
	defer func() {
		err = errors.Join(err, f.Close())
		for _, n := range f.Nodes {
			err = errors.Join(err, os.RemoveAll(n.Data))
		}
		if err != nil {
			err = fmt.Errorf("%w; the nodes' logs are in %s", err, dir)
		}
	}()
	founding, cancel := context.WithTimeout(ctx, foundingPatience)
	defer cancel()
	if err := f.Found(founding, nodes); err != nil {
		return err
	}
	leader, err := f.Await(founding, min(nodes, node.DefaultVoters))
	if err != nil {
		return err
	}
	// A client calls the first. Otherwise only some cells would pay for passing calls on.
	return use(append([]string{leader.Address}, f.Addresses()...))
}
