package client

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/backup"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// contents describes the graphs of a backup or of a deployment, in their order there.
type contents []*wire.GraphInfo

// add counts a part. The parts of a graph must come together, from part 0 on.
func (c *contents) add(part *wire.LoadRequest) {
	if part.Part == 0 {
		*c = append(*c, &wire.GraphInfo{Graph: part.Graph, T: part.Settings.GetFrom()})
	}
	last := (*c)[len(*c)-1]
	last.Vertices += uint32(len(part.Vertices))
	last.Edges += uint32(len(part.U))
}

func (c contents) names() (names []string) {
	for _, g := range c {
		names = append(names, g.Graph)
	}
	return names
}

// selection names the graphs that are wanted. An empty one wants all.
type selection []string

func (s selection) wants(name string) bool { return len(s) == 0 || slices.Contains(s, name) }

// filter passes on only the parts of the wanted graphs. A graph's name is that in its part 0.
func (s selection) filter(visit func(*wire.LoadRequest) error) func(*wire.LoadRequest) error {
	wanted := false
	return func(part *wire.LoadRequest) error {
		if part.Part == 0 {
			wanted = s.wants(part.Graph)
		}
		if !wanted {
			return nil
		}
		return visit(part)
	}
}

// missingFrom lists the wanted names that are not among the graphs.
func (s selection) missingFrom(graphs contents) []string {
	present := graphs.names()
	return slices.DeleteFunc(slices.Clone(s), func(name string) bool { return slices.Contains(present, name) })
}

// check fails, and says what the holder of the graphs has, if a wanted one is not among them.
func (s selection) check(holder string, graphs contents) error {
	if missing := s.missingFrom(graphs); len(missing) > 0 {
		return fmt.Errorf("%w: %s; %s has %s", model.ErrNoGraph, listed(missing), holder, listed(graphs.names()))
	}
	return nil
}

// listed shows names in a message. It cuts none short, since the user may have to type one.
func listed(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = strconv.Quote(name)
	}
	return cmp.Or(strings.Join(quoted, ", "), "no graphs")
}

// Backup writes the graphs with the given names, or all named graphs if none is
// given. It is retried only until the first part has been written.
func (c *Client) Backup(ctx context.Context, w io.Writer, names []string) ([]*wire.GraphInfo, error) {
	wanted := selection(names)
	if len(wanted) > 0 {
		stored, err := c.List(ctx)
		if err != nil {
			return nil, err
		}
		if err := wanted.check("the deployment", stored); err != nil {
			return nil, err
		}
	}

	var written contents
	out := backup.NewWriter(w)
	err := c.retry(ctx, func(stub wire.KmstClient, _ func()) error {
		ctx, cancel := context.WithCancel(ctx)
		defer cancel()
		stream, err := stub.Backup(ctx, &wire.BackupRequest{Graphs: names})
		if err != nil {
			return err
		}
		// An older node ignores the names, and sends every graph.
		write := wanted.filter(func(part *wire.LoadRequest) error {
			written.add(part)
			return out.Write(part)
		})
		for stream.Receive() {
			if err := write(stream.Msg()); err != nil {
				return err
			}
		}
		if err := stream.Err(); err != nil && written != nil {
			return model.Because(model.ErrUnavailable, fmt.Sprintf("the backup was cut off; make it again: %v", err))
		}
		return stream.Err()
	})
	if err != nil {
		return nil, err
	}
	if dropped := wanted.missingFrom(written); len(dropped) > 0 {
		return nil, fmt.Errorf("%w: %s, dropped as the backup began", model.ErrNoGraph, listed(dropped))
	}
	return written, out.Close()
}

// Restore checks a backup through, and then loads the graphs with the given names,
// or all if none is given. A newName that is not empty renames the one graph chosen.
// It returns the graphs that it created, even with an error.
func (c *Client) Restore(ctx context.Context, r io.ReadSeeker, names []string, newName string) ([]*wire.GraphInfo, error) {
	if err := wire.CheckLabel("graph name", newName); err != nil {
		return nil, err
	}
	start, err := r.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil, err
	}
	var saved contents
	err = backup.Read(r, func(part *wire.LoadRequest) error {
		saved.add(part)
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	chosen, err := choose(saved, names, newName)
	if err != nil {
		return nil, err
	}
	if err := c.checkFree(ctx, chosen.names()); err != nil {
		return nil, err
	}
	if _, err := r.Seek(start, io.SeekStart); err != nil {
		return nil, err
	}
	restored, err := c.loadBackup(ctx, r, names, newName)
	return chosen[:min(restored, len(chosen))], err
}

// choose describes the graphs that a restore is to create, under the names that they will have.
func choose(saved contents, wanted selection, newName string) (contents, error) {
	if err := wanted.check("the backup", saved); err != nil {
		return nil, err
	}
	chosen := slices.DeleteFunc(slices.Clone(saved), func(g *wire.GraphInfo) bool { return !wanted.wants(g.Graph) })
	if newName == "" {
		return chosen, nil
	}
	if len(chosen) != 1 {
		return nil, model.Invalidf("a new name needs one graph to be chosen; the backup has %s", listed(saved.names()))
	}
	g := chosen[0]
	return contents{{Graph: newName, T: g.T, Vertices: g.Vertices, Edges: g.Edges}}, nil
}

// checkFree fails, with all the names that are taken, unless none is.
func (c *Client) checkFree(ctx context.Context, names []string) error {
	stored, err := c.List(ctx)
	if err != nil {
		return err
	}
	taken := slices.DeleteFunc(contents(stored).names(), func(name string) bool { return !slices.Contains(names, name) })
	if len(taken) == 0 {
		return nil
	}
	if free := selection(names).missingFrom(stored); len(free) > 0 {
		return fmt.Errorf("%w: %s (not taken: %s)", model.ErrGraphExists, listed(taken), listed(free))
	}
	return fmt.Errorf("%w: %s", model.ErrGraphExists, listed(taken))
}

// loadBackup creates the wanted graphs one after another, and returns how many it created.
func (c *Client) loadBackup(ctx context.Context, r io.Reader, wanted selection, newName string) (restored int, err error) {
	var u *upload // of the graph under way, or nil between graphs
	err = backup.Read(r, wanted.filter(func(part *wire.LoadRequest) error {
		if part.Part == 0 {
			u = c.newUpload(ctx)
		}
		part.Id = u.id
		part.Graph = cmp.Or(newName, part.Graph)
		if err := u.send(part); err != nil || !part.Last {
			return err
		}
		if err := u.wait(); err != nil {
			return err
		}
		u.release()
		u = nil
		restored++
		return nil
	}))
	if u != nil {
		err = u.end(err)
	}
	return restored, err
}
