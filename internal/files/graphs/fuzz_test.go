package graphs

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/kinetic-mst/kmst/internal/files/filetest"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

func FuzzGraphRoundTrip(f *testing.F) {
	for path, in := range filetest.Samples(f, "examples/*.csv", "testdata/cases/*.graph") {
		f.Add(in, filepath.Base(path), "", "", "", "", "")
	}
	names := []string{"-", "g.csv", "g.tsv", "g_net.tntp", "g.gz"}
	for i, c := range allGraphCases() {
		f.Add(c.in, names[i%len(names)], c.opts.Source, c.opts.Target, c.opts.Weight, c.opts.Slope, c.opts.EndWeight)
	}
	f.Fuzz(func(t *testing.T, in, file, source, target, weight, slope, end string) {
		opts := text.Options{Source: source, Target: target, Weight: weight, Slope: slope, EndWeight: end}
		// The limit keeps a header from declaring millions of vertices.
		got, renamed, again := newRecorder(), newRecorder(), newRecorder()
		got.limit, renamed.limit = 1000, 1000
		err := Read(strings.NewReader(in), file, opts, got)
		if other := Read(strings.NewReader(in), "g", opts, renamed); (other == nil) != (err == nil) || !slices.Equal(got.edges, renamed.edges) {
			t.Fatalf("the name matters: %v and %v, but as g %v and %v", got.edges, err, renamed.edges, other)
		}
		if err != nil {
			filetest.CheckPlace(t, err, file, in)
			return
		}
		// A first row of plain names keeps the others from being taken for a header.
		first := model.Edge{Name: model.Name{U: "0", V: "1"}, W: 1}
		want := append([]model.Edge{first}, got.edges...)
		var list []byte
		for _, e := range want {
			list = fmt.Appendf(list, "%s %s %v %v\n", text.AppendName(nil, e.U), text.AppendName(nil, e.V), e.W, e.Slope)
		}
		if err := Read(strings.NewReader(string(list)), file, text.Options{}, again); err != nil || !slices.Equal(again.edges, want) {
			t.Fatalf("%q reads as %v and %v, want %v", list, again.edges, err, want)
		}
	})
}

func FuzzReadGraph(f *testing.F) {
	for _, c := range allGraphCases() {
		f.Add(c.in, c.opts.Source, c.opts.Weight, c.opts.EndWeight)
	}
	f.Fuzz(func(t *testing.T, in, source, weight, end string) {
		opts := text.Options{Source: source, Weight: weight, EndWeight: end}
		whole := outcome(t, strings.NewReader(in), opts)
		if got := outcome(t, iotest.OneByteReader(strings.NewReader(in)), opts); got != whole {
			t.Errorf("byte by byte: %s\nwhole: %s", got, whole)
		}
	})
}
