package graphs

import (
	"bytes"
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/filetest"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

type discard struct{}

func (discard) Edge(model.Edge) error { return nil }

func (discard) Vertex(string) error { return nil }

func (discard) HasVertex(string) bool { return false }

func (discard) Vertices() int { return 0 }

func readGraphFully(in []byte) error {
	return Read(bytes.NewReader(in), "g", text.Options{}, discard{})
}

var workloads = []filetest.Workload{
	{Name: "list", Row: "%d %d %.12g %.12g\n", Read: readGraphFully},
	{Name: "list of full precision", Row: "%d %d %v %v\n", Read: readGraphFully},
	{Name: "csv", Header: "source,target,weight,slope\r\n", Row: "\"%d\",%d,%.12g,%.12g\r\n", Read: readGraphFully},
	{Name: "tntp", Header: "~ init_node term_node length toll ;\n", Row: "\t%d\t%d\t%.12g\t%.12g\t;\n", Read: readGraphFully},
}

func TestRowsDoNotAllocate(t *testing.T) {
	for _, w := range workloads {
		w.CheckAllocations(t)
	}
}

func BenchmarkMillionRows(b *testing.B) {
	for _, w := range workloads {
		b.Run(w.Name, w.Benchmark)
	}
}
