package store

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// growth is a commit that hangs a new vertex on a triangle.
func growth(g *Graph) *Commit {
	p, v := g.Progress.Model(), int32(g.Progress.Vertices)
	p.LastAge, p.Edges = p.LastAge+1, p.Edges+1
	return NewCommit(g, graph.Changes{
		Vertices: []graph.VertexChange{{Number: v, Name: strings.Repeat("v", int(v))}},
		Edges:    []graph.EdgeChange{{Row: model.Row{U: v, Age: p.LastAge}, Added: true}},
	}, p, int(v)+1)
}

// eventful is a growth whose answer has n events, each after a query and with its number for a time.
func eventful(t *testing.T, g *Graph, n uint32, history uint64) *Commit {
	t.Helper()
	response := new(wire.ApplyResponse)
	for i := range n {
		event := &wire.Record{Type: wire.Record_TYPE_SWAP + wire.Record_Type(i%2), Op: 7, T: float64(g.Sequence + uint64(i) + 1)}
		response.Records = append(response.Records, &wire.Record{Type: wire.Record_TYPE_WEIGHT}, event)
	}
	encoded, err := proto.Marshal(response)
	check(t, err)
	c := growth(g)
	c.Client, c.Answer, c.Events, c.History = "client", &Answer{Response: encoded}, n, history
	return c
}

func TestStaleCommitChangesNothing(t *testing.T) {
	r := newReplica(t)
	check(t, r.load(triangle("g")))
	check(t, r.load(path("unfinished", 0)))
	check(t, r.load(triangle("dropped")))
	competing, orphan := eventful(t, r.Graph("g"), 1, 100), growth(r.Graph("dropped"))
	check(t, r.propose(&Command_Commit{growth(r.Graph("g"))}))
	check(t, r.propose(&Command_Drop{"dropped"}))
	keys, entry := r.keys(), r.Graph("g")
	for _, c := range []*Commit{competing, orphan, growth(r.Graph("unfinished"))} {
		refused(t, r.propose(&Command_Commit{c}), ErrStale)
	}
	if r.keys() != keys || r.Graph("g") != entry || r.Applied() != uint64(len(r.log)) {
		t.Fatalf("%d keys became %d, %v became %v, and %d entries are applied", keys, r.keys(), entry, r.Graph("g"), r.Applied())
	}
}

func TestReplayFromAnyFlush(t *testing.T) {
	first := newReplica(t)
	for n := range uint32(3) {
		check(t, first.load(path("g", n)))
	}
	check(t, first.propose(&Command_Commit{eventful(t, first.Graph("g"), 2, 100)}))
	check(t, first.propose(&Command_Drop{"g"}))
	check(t, first.load(triangle("g")))
	check(t, first.propose(&Command_Commit{eventful(t, first.Graph("g"), 3, 100)}))
	want := first.save()

	for flushed := range len(first.log) + 1 {
		r := newReplica(t)
		r.log = first.log
		for i := range flushed {
			check(t, r.play(i))
		}
		r.save()
		r.close()
		r.open()
		if r.Applied() != uint64(flushed) {
			t.Fatalf("a snapshot at entry %d made %d durable", flushed, r.Applied())
		}
		r.restart()
		if !bytes.Equal(r.save(), want) {
			t.Fatalf("a replay over %d entries gives another store", flushed)
		}
	}
}

func TestUnknownEntryIsAFailure(t *testing.T) {
	r := newReplica(t)
	if _, failure := r.Apply(1, new(Command)); failure == nil || r.Applied() != 0 {
		t.Fatalf("failure %v, with %d applied", failure, r.Applied())
	}
}

func TestChangedWakesAfterTheChange(t *testing.T) {
	r := newReplica(t)
	changed, seen := r.Changed(), make(chan *Graph)
	go func() {
		<-changed
		seen <- r.Named("g")
	}()
	check(t, r.load(triangle("g")))
	if <-seen == nil {
		t.Fatal("woken before the graph was there")
	}
}

func TestEventsWithinTheHistory(t *testing.T) {
	const history = 300
	r := newReplica(t)
	check(t, r.load(triangle("g")))
	for _, n := range []uint32{1, 3, 0, 2, 5, 4, 1, 1, 6, 100, 0, 2, 3} {
		check(t, r.propose(&Command_Commit{eventful(t, r.Graph("g"), n, history)}))
		g := r.Graph("g")
		switch kept := g.Sequence - g.Forgotten; {
		case kept < uint64(n) || g.Sequence <= 11 && g.Forgotten > 0:
			t.Fatalf("too little is kept: %v", g)
		case g.History > history && kept != 100:
			t.Fatalf("too much is kept: %v", g)
		}
		view := r.View(g)
		for from := uint64(1); from <= g.Sequence+2; from++ {
			events, err := view.Events(from)
			if from <= g.Forgotten {
				refused(t, err, model.ErrTooOld)
				continue
			}
			if err != nil || len(events) != max(int(g.Sequence)+1-int(from), 0) {
				t.Fatalf("from %d of %v: %d events, %v", from, g, len(events), err)
			}
			for i, e := range events {
				if e.T != float64(from)+float64(i) || e.Op != 0 {
					t.Fatalf("event %d after %d is %v", i, from, e)
				}
			}
		}
		view.Release()
	}
}

func TestExpireForgetsOldAnswers(t *testing.T) {
	r, clients := newReplica(t), []string{"old", "older", "recent"}
	for _, id := range []string{"g", "h"} {
		check(t, r.load(triangle(id)))
		for i, given := range []int64{99, 5, 100} {
			c := growth(r.Graph(id))
			c.Client, c.Answer = clients[i], &Answer{Sequence: 8, Given: given}
			check(t, r.propose(&Command_Commit{c}))
		}
	}
	check(t, r.propose(&Command_Expire{100}))
	for _, g := range r.Graphs() {
		var sequences []uint64
		for _, client := range clients {
			answer, err := r.View(g).Answer(client)
			check(t, err)
			sequences = append(sequences, answer.GetSequence())
		}
		if !slices.Equal(sequences, []uint64{0, 0, 8}) {
			t.Errorf("%s has the answers %v", g.Id, sequences)
		}
	}
}

func TestDropTakesItsOwnKeysOnly(t *testing.T) {
	r := newReplica(t)
	for _, id := range []string{"g", "g2", "g22"} {
		check(t, r.load(triangle(id)))
	}
	for _, g := range r.Graphs() {
		check(t, r.propose(&Command_Commit{eventful(t, g, 2, 100)}))
	}
	each := r.keys() / 3
	for i, id := range []string{"g2", "g", "g22"} {
		check(t, r.propose(&Command_Drop{id}))
		check(t, r.propose(&Command_Drop{id}))
		if r.keys() != (2-i)*each || r.Graph(id) != nil {
			t.Fatalf("without %s there are %d keys, at %d a graph, and %v", id, r.keys(), each, r.Graphs())
		}
	}
}

func TestEventsOfALargePageComeAMessageAtATime(t *testing.T) {
	const count = 10_000
	r := newReplica(t)
	check(t, r.load(triangle("g")))
	check(t, r.propose(&Command_Commit{eventful(t, r.Graph("g"), count, 1<<30)}))
	view := r.View(r.Graph("g"))
	defer view.Release()
	for next := uint64(1); next <= count; {
		events, err := view.Events(next)
		if err != nil || len(events) == 0 || len(events) > count/2 || events[0].T != float64(next) {
			t.Fatalf("from %d: %d events, %v", next, len(events), err)
		}
		next += uint64(len(events))
	}
}
