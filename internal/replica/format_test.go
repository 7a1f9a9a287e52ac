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
	"github.com/kinetic-mst/kmst/internal/wire"
)

// The fixture of a format is never made again. In format 1, the graph "roads" was
// loaded, changed, saved in a snapshot, and changed again by the client "c".
func TestFormat1Opens(t *testing.T) {
	t.Parallel()
	archive, err := zip.OpenReader("testdata/format1.zip")
	must(t, err)
	defer archive.Close()
	for _, withStore := range []bool{true, false} {
		dir := t.TempDir()
		must(t, os.CopyFS(dir, archive))
		if !withStore {
			rewrite(t, filepath.Join(dir, storeDir), gone)
		}
		r, _ := new(directory).lead(t, testConfig(dir))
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
