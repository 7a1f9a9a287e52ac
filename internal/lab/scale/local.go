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

// withLocalNodes is withFleet, on a rig of its own if the nodes' processor time is limited.
func (c *Config) withLocalNodes(ctx context.Context, dir string, nodes int, use func(servers []string) error) error {
	if c.CPULimit == 0 {
		return withFleet(ctx, fleet.Config{Binary: c.Binary, Dir: dir}, nodes, use)
	}
	rig, err := fleet.NewRig(c.Binary, c.CPULimit)
	if err != nil {
		return err
	}
	err = withFleet(ctx, fleet.Config{Rig: rig, Dir: dir}, nodes, use)
	return errors.Join(err, rig.Close())
}

// withFleet calls use with the addresses of fresh nodes. Only their logs outlast it.
func withFleet(ctx context.Context, config fleet.Config, nodes int, use func(servers []string) error) (err error) {
	if err := os.MkdirAll(config.Dir, 0o755); err != nil {
		return err
	}
	f := fleet.New(config)
	defer func() {
		err = errors.Join(err, f.Close())
		for _, n := range f.Nodes {
			err = errors.Join(err, os.RemoveAll(n.Data))
		}
		if err != nil {
			err = fmt.Errorf("%w; the nodes' logs are in %s", err, config.Dir)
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
