package store

import (
	"bytes"
	"slices"
	"strconv"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
)

// largeCommit gives a triangle many more vertices and edges, removes some of those again, and has a long answer.
func largeCommit(t *testing.T, g *Graph) *Commit {
	const added = 50_000
	var changes graph.Changes
	for i := range int32(added) {
		changes.Vertices = append(changes.Vertices, graph.VertexChange{Number: 3 + i, Name: strconv.Itoa(int(i))})
		changes.Edges = append(changes.Edges, graph.EdgeChange{Row: model.Row{U: 3 + i, Age: uint64(4 + i), Key: strconv.Itoa(int(i % 7))}, Added: true})
	}
	for _, e := range changes.Edges[:100] {
		changes.Edges = append(changes.Edges, graph.EdgeChange{Row: e.Row, Removed: true})
	}
	c, events := NewCommit(g, changes, graph.Progress{LastAge: 3 + added, Edges: added - 97}, 3+added), eventful(t, g, 100_000, 1<<30)
	c.Client, c.Answer, c.Events, c.History = events.Client, events.Answer, events.Events, events.History
	c.NameBytes = 12345
	return c
}

func (r *replica) settleAll(id string) (entries int) {
	for ; r.Graph(id).Sealed; entries++ {
		check(r.t, r.commit(SettleCommand(id)))
	}
	return entries
}

func TestCommitInPiecesEqualsAWholeOne(t *testing.T) {
	whole, cut := newReplica(t), newReplica(t)
	check(t, whole.load(triangle("g")))
	check(t, cut.load(triangle("g")))
	commit, before := largeCommit(t, whole.Graph("g")), cut.rows("g")
	check(t, whole.propose(&Command_Commit{commit}))

	all := slices.Collect(commit.Pieces())
	// A first leader dies before its last piece. The next one starts again.
	for _, piece := range slices.Concat(all[:len(all)-1], all) {
		if size := proto.Size(piece); size > pieceBytes+100 || cut.Graph("g").Sealed {
			t.Fatalf("a piece has %d bytes, and the graph is %v", size, cut.Graph("g"))
		}
		check(t, cut.commit(piece))
	}
	if !slices.Equal(cut.rows("g"), before) {
		t.Fatal("the edges have changed before any piece was settled")
	}
	check(t, cut.commit(SettleCommand("g")))
	refused(t, cut.propose(&Command_Commit{growth(cut.Graph("g"))}), ErrStale)
	refused(t, cut.commit(all[0]), ErrStale)
	snapshot := cut.Snapshot()
	sealed, err := snapshot.Sealed()
	snapshot.Close()
	if sealed != "g" || err != nil {
		t.Errorf("the snapshot says that %q is sealed, %v", sealed, err)
	}

	// Another node takes over from a snapshot.
	check(t, cut.Restore(bytes.NewReader(cut.save())))
	if entries := cut.settleAll("g"); entries < 3 {
		t.Errorf("it was settled in %d more entries", entries)
	}
	check(t, cut.commit(SettleCommand("g")))
	if !slices.Equal(cut.entries(appliedKey+1), whole.entries(appliedKey+1)) {
		t.Errorf("the stores differ; the graphs are %v and %v", cut.Graph("g"), whole.Graph("g"))
	}
}

func TestAbandonedPiecesLeaveNothing(t *testing.T) {
	plain, r := newReplica(t), newReplica(t)
	check(t, plain.load(triangle("g")))
	check(t, r.load(triangle("g")))
	all := slices.Collect(largeCommit(t, r.Graph("g")).Pieces())
	check(t, r.commit(all[0]))
	refused(t, r.commit(all[2]), ErrStale)

	check(t, plain.propose(&Command_Commit{growth(plain.Graph("g"))}))
	check(t, r.propose(&Command_Commit{growth(r.Graph("g"))}))
	refused(t, r.commit(all[1]), ErrStale)
	if !slices.Equal(r.entries(appliedKey+1), plain.entries(appliedKey+1)) {
		t.Errorf("the stores differ; the graph is %v", r.Graph("g"))
	}
}
