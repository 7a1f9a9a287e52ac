package store

import (
	"bytes"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/messages"
)

var (
	firstSeed = flag.Uint64("seed", 0, "the first seed of the property test")
	seeds     = flag.Uint64("seeds", oracle.Kinds, "how many seeds the property test tries")
)

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// trial drives a stored graph as a node does, beside the oracle.
type trial struct {
	*replica
	r      *rand.Rand
	oracle *oracle.Graph

	id     string
	view   *View
	engine *actors.Engine
	graph  *graph.Graph
}

func TestStoredGraphAgreesWithOracle(t *testing.T) {
	count := *seeds
	if testing.Short() {
		count /= 4
	}
	for seed := *firstSeed; seed < *firstSeed+count; seed++ {
		r := rand.New(rand.NewPCG(seed, 2))
		s := oracle.NewScenario(seed, pick(r, 8, 25, 60, 140))
		t.Run(s.Name, func(t *testing.T) {
			t.Parallel()
			lengthen(s, pick(r, 0, 0, pageBytes/5))
			x := &trial{replica: newReplica(t), r: r, oracle: oracle.New(s.From), id: "first"}
			// The neighbours' keys lie on either side.
			check(t, x.load(triangle("before")))
			x.create(s)
			check(t, x.load(triangle("after")))
			x.build()
			defer x.discard()
			for ops := withStrays(r, s.Ops); len(ops) > 0; {
				n := min(len(ops), pick(r, 1, 3, 10, 100))
				x.run(ops[:n])
				ops = ops[n:]
			}
			x.peel()
		})
	}
}

// lengthen pads names and keys, so that few fill a page.
func lengthen(s oracle.Scenario, by int) {
	pad := func(n *model.Name) {
		for _, text := range []*string{&n.U, &n.V, &n.Key} {
			if *text != "" {
				*text += strings.Repeat("_", by)
			}
		}
	}
	for i := range s.Edges {
		pad(&s.Edges[i].Name)
	}
	for i := range s.Ops {
		pad(&s.Ops[i].Name)
	}
}

// withStrays mixes in operations out of their turn. The oracle says which are refused.
func withStrays(r *rand.Rand, ops []model.Op) (all []model.Op) {
	for i, op := range ops {
		all = append(all, op)
		switch stray := ops[r.IntN(i+1)]; r.IntN(30) {
		case 0, 1, 2:
			all = append(all, stray)
		case 3:
			stray.W, stray.T = math.NaN(), math.NaN()
			all = append(all, stray)
		case 4: // the next new vertex takes its number
			all = append(all, model.Op{Kind: model.OpDeleteVertex, Edge: stray.Edge}, stray)
		}
	}
	return all
}

func (x *trial) create(s oracle.Scenario) {
	read := func(sink model.Sink) error {
		for _, e := range s.Edges {
			check(x.t, sink.Edge(e))
		}
		return nil
	}
	check(x.t, read(x.oracle))
	packer, packed, partLength := wire.NewPacker("g", x.id, &wire.Settings{From: s.From}, x.load), 0, pick(x.r, 2, 20, 1000)
	_, err := graph.Scan(x.t.Context(), read, func(row model.Row, vertices []string) error {
		for ; packed < len(vertices); packed++ {
			check(x.t, packer.Vertex(vertices[packed]))
		}
		if x.r.IntN(partLength) == 0 {
			check(x.t, packer.Flush())
		}
		return packer.Edge(row)
	})
	check(x.t, err)
	check(x.t, packer.Finish())
}

func (x *trial) build() {
	entry := x.Graph(x.id)
	settings := &messages.Settings{
		Start: entry.Progress.Now, Audit: true, ClusterSize: pick[int32](x.r, 0, 3, 20), Batch: pick[int32](x.r, 0, 0, 1, 7),
		KernelBudget: pick[int32](x.r, 0, 1, 6, 24), LoadChunk: pick[int32](x.r, 0, 16),
	}
	x.view, x.engine = x.View(entry), actors.Start(settings)
	var err error
	x.graph, err = graph.Restore(x.t.Context(), x.engine, settings, x.view, entry.Progress.Model())
	check(x.t, err)
	x.graph.Limit(graph.Limits{Usual: pick(x.r, 0, 1, 50, 10*pageBytes)})
}

func (x *trial) discard() {
	x.view.Release()
	x.engine.Stop()
}

func (x *trial) commit() {
	changes, progress := x.graph.TakeChanges()
	check(x.t, x.propose(&Command_Commit{NewCommit(x.Graph(x.id), changes, progress, x.graph.Summary().Vertices)}))
	x.view.Release()
}

// upset commits, and builds the graph anew from a store that may have been through something.
func (x *trial) upset() {
	x.commit()
	x.discard()
	switch x.r.IntN(8) {
	case 0:
		x.restart()
	case 1:
		saved := x.save()
		x.close()
		x.dir = x.t.TempDir()
		x.open()
		check(x.t, x.Restore(bytes.NewReader(saved)))
	case 2, 3:
		parts := x.export()
		check(x.t, x.propose(&Command_Drop{x.id}))
		x.id += "+"
		for _, part := range parts {
			part.Id = x.id
			if part.Graph == "g" {
				check(x.t, x.load(part))
			}
		}
	}
	x.build()
}

// run applies one batch, skipping what is refused. It commits and upsets between any two steps.
func (x *trial) run(ops []model.Op) []model.Record {
	var got, want []model.Record
	refusals := make([]error, len(ops))
	for b := (&graph.Batch{Ops: ops}); b.Done < len(ops); {
		records, err := x.graph.Step(b)
		check(x.t, x.graph.Failure())
		got = append(got, records...)
		if err != nil {
			refusals[b.Done] = err
			b.Done++
		}
		if roll := x.r.IntN(40); roll == 0 {
			x.upset()
		} else if roll < 20 {
			x.commit()
		}
	}
	for i, op := range ops {
		records, err := x.oracle.Apply(op)
		if (err == nil) != (refusals[i] == nil) {
			x.t.Fatalf("%+v: the refusal is %v, and the oracle's %v", op, refusals[i], err)
		}
		for _, record := range records {
			record.Op = i
			want = append(want, record)
		}
	}
	if diff := oracle.Diff(got, want); diff != "" {
		x.t.Fatal(diff)
	}
	// Printing compares NaN totals as equal.
	if got, want := x.graph.Summary(), x.oracle.Summary(); fmt.Sprint(got) != fmt.Sprint(want) {
		x.t.Fatalf("the graph is %+v, want %+v", got, want)
	}
	return got
}

// peel deletes one forest after another, which brings every stored edge to light.
func (x *trial) peel() {
	for x.upset(); ; {
		var deletions []model.Op
		for _, e := range x.run([]model.Op{{Kind: model.OpForest}})[0].Edges {
			deletions = append(deletions, model.Op{Kind: model.OpDelete, Edge: e})
		}
		if deletions == nil {
			return
		}
		x.run(deletions)
	}
}
