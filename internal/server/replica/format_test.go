package replica

import (
	"archive/zip"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// openFixture starts a replica on a copy of a data directory, which is then of the present
// format. The fixture of a format is never made again.
func openFixture(t *testing.T, path string, withStore bool) *Replica {
	t.Helper()
	archive, err := zip.OpenReader(path)
	must(t, err)
	defer archive.Close()
	dir := t.TempDir()
	must(t, os.CopyFS(dir, archive))
	if !withStore {
		rewrite(t, filepath.Join(dir, storeDir), gone)
	}
	r, _ := new(directory).lead(t, testConfig(dir))
	if format, _ := os.ReadFile(filepath.Join(dir, formatFile)); string(format) != "kmst data 3\n" {
		t.Errorf("the format is %q", format)
	}
	return r
}

// In format 1, the graph "roads" was
// loaded, changed, saved in a snapshot, and changed again by the client "c".
func TestFormat1Opens(t *testing.T) {
	t.Parallel()
	for _, withStore := range []bool{true, false} {
		r := openFixture(t, "testdata/format1.zip", withStore)
		want := []string{"a b 1 1 ", "a c 2.5 0 ", "a b 7 -1 2", "d é 1e-300 0 k", "c d 4 0.5 "}
		if got := edgesOf(t, r, "roads"); !slices.Equal(got, want) {
			t.Fatalf("the edges are %q, want %q", got, want)
		}
		g := r.Store.Named("roads")
		if p := g.Progress; p.Now != 5 || p.Vertices != 5 || p.Edges != 5 || p.Swaps != 1 || g.Settings.ClusterSize != 4 {
			t.Errorf("the graph is %v", g)
		}
		view := r.Store.View(g)
		var row model.Row
		if err := view.Find([]graph.EdgeName{{U: 0, V: 1, Key: "2"}}, func(r model.Row) { row = r }); err != nil || row.W != 7 {
			t.Errorf("the parallel edge is %v, %v", row, err)
		}
		events, err := view.Events(1)
		if err != nil || len(events) != 4 || events[3].Type != wire.Record_TYPE_SWAP || events[3].T != 3 {
			t.Errorf("the events are %v, %v", events, err)
		}
		answer, err := view.Answer("c")
		var response wire.ApplyResponse
		if err != nil || answer.GetSequence() != 7 || proto.Unmarshal(answer.Response, &response) != nil || response.Done != 2 {
			t.Errorf("the answer is %v, %v", answer, err)
		}
		view.Release()
	}
}

// In format 2, the graph "path" was loaded and saved in a snapshot. The client "c" was then
// answered, and a build was noted. The node stopped before the store had the graph's index.
func TestFormat2Opens(t *testing.T) {
	t.Parallel()
	for _, withStore := range []bool{true, false} {
		r := openFixture(t, "testdata/format2.zip", withStore)
		g := r.Store.Named("path")
		if len(edgesOf(t, r, "path")) != 3 || g.Build.GetEarlier() != 1 || g.Build.Nodes[0].Address != "n:1" {
			t.Fatalf("the graph is %v", g)
		}
		view := r.Store.View(g)
		var row model.Row
		if err := view.Find([]graph.EdgeName{{U: 2, V: 3}}, func(r model.Row) { row = r }); err != nil || row.W != 2 {
			t.Errorf("the last edge is %v, %v", row, err)
		}
		// The digests must stay the same, or a request repeated across an upgrade would be refused.
		must(t, r.Store.CheckResent(g, 0, wire.Digest(loadPath("path", 3).GetLoad())))
		request := &wire.ApplyRequest{Quiet: true, Ops: []*wire.Op{
			{Kind: &wire.Op_Add{Add: &wire.Edge{U: "a", V: "b", W: 1}}}, {Kind: &wire.Op_Advance{Advance: 2}},
		}}
		if answer, err := view.Answer("c"); err != nil || !slices.Equal(answer.GetDigest(), wire.Digest(request)) {
			t.Errorf("the answer is %v, %v", answer, err)
		}
		view.Release()
	}
}

// In format 3, the graph "path" was loaded and saved in a snapshot. The engine
// of epoch 9 then made one commit for the clients "c" and "d", with one event.
func TestFormat3Opens(t *testing.T) {
	t.Parallel()
	for _, withStore := range []bool{true, false} {
		r := openFixture(t, "testdata/format3.zip", withStore)
		g := r.Store.Named("path")
		want := []string{"path-0 path-1 0 0 ", "path-1 path-2 1 0 ", "path-2 path-3 2 0 ", "path-3 path-0 -1 0 "}
		if got := edgesOf(t, r, "path"); !slices.Equal(got, want) || g.Epoch != 9 || g.Progress.Now != 2 {
			t.Fatalf("the graph %v has the edges %q", g, got)
		}
		view := r.Store.View(g)
		for client, sequence := range map[string]uint64{"c": 7, "d": 8} {
			answer, err := view.Answer(client)
			var response wire.ApplyResponse
			if err != nil || answer.GetSequence() != sequence || proto.Unmarshal(answer.Response, &response) != nil || response.Done != 1 {
				t.Errorf("the answer of %s is %v, %v", client, answer, err)
			}
		}
		events, err := view.Events(1)
		if err != nil || len(events) != 1 || events[0].Type != wire.Record_TYPE_CHANGE || events[0].In[0].U != "path-3" {
			t.Errorf("the events are %v, %v", events, err)
		}
		view.Release()
	}
}
