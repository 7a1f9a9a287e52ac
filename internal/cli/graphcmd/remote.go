package graphcmd

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"sync"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/loading"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
)

func storedHelp(clockFlag string) string {
	return `With --server the work is done on a deployment, and the output is the same.
GRAPH and --graph NAME create a stored graph. --graph NAME alone takes one up,
with its clock where it was left. Its clock never goes back: a later ` + clockFlag + `
first advances it, for all its clients, and an earlier one is an error.`
}

// withRemoteGraph takes up the stored graph, or creates one from in, which may be nil.
func withRemoteGraph(c console.Console, command *cobra.Command, f *graphFlags, in *console.Input, taps []io.Writer, use func(*kmst.Graph) error) error {
	return f.server.WithDeployment(command, func(ctx context.Context, d *kmst.Deployment) error {
		// Neither a signal nor a closed pipe may leave half a load or a temporary graph behind.
		defer console.SurvivePipe()()
		release := c.Shutdown.Hold()
		var graph *kmst.Graph
		var err error
		if in == nil && f.name != "" {
			graph, err = openStored(ctx, d, f, cmdline.Origin(c, command, f.clockFlag))
		} else {
			graph, err = create(ctx, d, f, in, taps)
		}
		if err != nil {
			release()
			return err
		}
		closeGraph := sync.OnceFunc(func() {
			err := graph.Close()
			release()
			if err != nil {
				c.Warn("the temporary graph could not be removed, and is left to expire")
			}
		})
		defer closeGraph()
		defer context.AfterFunc(ctx, closeGraph)() // use may be blocked on the output
		return use(graph)
	})
}

func create(ctx context.Context, d *kmst.Deployment, f *graphFlags, in *console.Input, taps []io.Writer) (*kmst.Graph, error) {
	var source *kmst.Source
	if in != nil {
		source = kmst.FromReader(io.TeeReader(in.Interruptible(ctx), io.MultiWriter(taps...)), in.Name, f.columns)
	}
	graph, err := d.Create(ctx, f.name, source, f.options)
	if errors.Is(err, kmst.ErrGraphExists) {
		return nil, fmt.Errorf("%w; leave out the GRAPH file to use it, or remove it with kmst drop", err)
	}
	return graph, err
}

// openStored returns the stored graph, at the time that the flag or variable
// named by origin has set, or as it is for "".
func openStored(ctx context.Context, d *kmst.Deployment, f *graphFlags, origin string) (*kmst.Graph, error) {
	graph, err := d.Open(ctx, f.name, kmst.Options{Quiet: f.options.Quiet})
	if errors.Is(err, kmst.ErrNoGraph) {
		return nil, fmt.Errorf("%w; give a GRAPH file to create it, or an empty one such as %s to start it empty", err, os.DevNull)
	} else if err != nil {
		return nil, err
	}
	if err := setClock(ctx, graph, f, origin); err != nil {
		graph.Close()
		return nil, err
	}
	return graph, nil
}

// setClock prints no swaps, just as a graph that is loaded at a later time has none.
func setClock(ctx context.Context, graph *kmst.Graph, f *graphFlags, origin string) error {
	now, err := graph.Summary(ctx)
	past := func(origin string, t float64) error {
		return cmdline.Usagef("%s %v is in the past: the graph %q is at %s, and its clock cannot go back", origin, t, f.name, printing.TimeText(now.T))
	}
	switch from := f.options.From; {
	case err != nil:
		return err
	case origin != "" && from < now.T:
		return past(origin, from)
	case f.to != nil && *f.to < now.T:
		return past("--to", *f.to)
	case origin != "" && from > now.T:
		for _, err := range graph.Advance(ctx, from) {
			if err != nil {
				return loading.WithoutIndex(err)
			}
		}
	}
	return nil
}
