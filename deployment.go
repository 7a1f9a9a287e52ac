package kmst

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"time"

	"github.com/kinetic-mst/kmst/internal/remote/client"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// ConnectOptions configures [Connect]. The zero value suits a deployment without a secret.
type ConnectOptions struct {
	// Credential is the contents of the client's file from kmst keygen.
	Credential []byte
	// Patience is how long a call is retried while no node answers, or while one
	// stays silent. A call that a node is working on may take longer. The default
	// is 30 seconds, or 5 if no node was ever reached. The most is half an hour.
	Patience time.Duration
}

// Deployment is a client of a group of nodes. Any node serves any call. Calls
// are retried through a failover, and each takes effect once. It is safe for concurrent use.
type Deployment struct{ client *client.Client }

// Connect returns a client of the nodes at the given HOST:PORT addresses. It
// makes no connection until the first call. Name several, so that one may be down.
func Connect(servers []string, opts ConnectOptions) (*Deployment, error) {
	c, err := client.New(servers, opts.Credential, opts.Patience)
	if err != nil {
		return nil, err
	}
	return &Deployment{c}, nil
}

// Close frees the connections. Close the graphs first.
func (d *Deployment) Close() error {
	d.client.Close()
	return nil
}

// Create is [Open] on the deployment. The graph appears whole or not at all, and
// lasts until it is dropped. A name is up to 128 letters, digits, dots, dashes
// and underscores; it fails with [ErrGraphExists] if it is taken. Without a name
// the graph is temporary, and goes when it is closed or the program dies.
func (d *Deployment) Create(ctx context.Context, name string, source *Source, opts Options) (*Graph, error) {
	s, err := opts.settings()
	if err := cmp.Or(err, source.suits(opts)); err != nil {
		return nil, err
	} else if !opts.clustered() {
		return nil, fmt.Errorf("%w: a deployment has only the engine %s", ErrInvalid, Clusters)
	}
	settings := &wire.Settings{From: s.Start, Maximum: s.Maximum, ClusterSize: uint32(s.ClusterSize), Batch: uint32(s.Batch)}
	g, err := d.client.Create(ctx, name, settings, source.reader(ctx))
	if err != nil {
		return nil, err
	}
	return newGraph(g, opts), nil
}

// Open returns a handle on a stored graph, or fails with [ErrNoGraph]. Of the
// options only Quiet may be set: the others were fixed when the graph was created.
func (d *Deployment) Open(ctx context.Context, name string, opts Options) (*Graph, error) {
	if opts != (Options{Quiet: opts.Quiet, Engine: opts.Engine}) || !opts.clustered() {
		return nil, fmt.Errorf("%w: a stored graph keeps the options that it was created with", ErrInvalid)
	}
	stored, err := d.client.Open(ctx, name)
	if err != nil {
		return nil, err
	}
	g := newGraph(stored, opts)
	g.takenUp = true
	return g, nil
}

// Drop deletes a stored graph, or fails with [ErrNoGraph].
func (d *Deployment) Drop(ctx context.Context, name string) error { return d.client.Drop(ctx, name) }

// GraphInfo describes a stored graph.
type GraphInfo struct {
	Name            string
	T               float64
	Vertices, Edges int
	// Sequence is the number of its latest [Event], or 0.
	Sequence uint64
	// Suspended is empty, or says why the deployment does not build the graph's engine
	// unasked. Any call on the graph tries to build it again, and [Deployment.Drop] deletes it.
	Suspended string
}

// Graphs lists the stored graphs by name.
func (d *Deployment) Graphs(ctx context.Context) ([]GraphInfo, error) {
	list, err := d.client.List(ctx)
	return graphInfos(list), err
}

func graphInfos(list []*wire.GraphInfo) (infos []GraphInfo) {
	for _, g := range list {
		infos = append(infos, GraphInfo{
			Name: g.Graph, T: g.T, Vertices: int(g.Vertices), Edges: int(g.Edges), Sequence: g.Sequence, Suspended: g.Suspended,
		})
	}
	return infos
}

// Event is a [Swap] or a [Change] of a stored graph, whose Op means nothing.
// A graph numbers its events from 1.
type Event struct {
	Sequence uint64
	Record   Record
}

// Watch yields the events of a stored graph, each once and in order, starting at
// number from, or with 0 at the next to come. It ends only with an error: that
// of the context, [ErrNoGraph] once the graph is dropped, [ErrTooOld] if the
// next event is no longer kept, [ErrInvalid] if from is beyond the next to come,
// or a failure. A slow reader does not slow the graph.
func (d *Deployment) Watch(ctx context.Context, name string, from uint64) iter.Seq2[Event, error] {
	return func(yield func(Event, error) bool) {
		err := d.client.Watch(ctx, name, from, func(sequence uint64, r *wire.Record) bool {
			record := r.Model()
			return yield(Event{sequence, publicRecord(&record)}, nil)
		})
		if err != nil {
			yield(Event{}, err)
		}
	}
}
