package formats

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"testing"

	"github.com/kinetic-mst/kmst/internal/model"
)

type discard struct{}

func (discard) Edge(model.Edge) error { return nil }
func (discard) Vertex(string) error   { return nil }
func (discard) HasVertex(string) bool { return false }
func (discard) Vertices() int         { return 0 }

func readGraphFully(in []byte) error {
	return ReadGraph(bytes.NewReader(in), "g", Options{}, discard{})
}

func readOpsFully(in []byte) error {
	for ops := newOpReader(bytes.NewReader(in)); ; {
		if _, _, err := ops.Next(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

type workload struct {
	name, header, row string
	read              func([]byte) error
}

var workloads = []workload{
	{"list", "", "%d %d %.12g %.12g\n", readGraphFully},
	{"list of full precision", "", "%d %d %v %v\n", readGraphFully},
	{"csv", "source,target,weight,slope\r\n", "\"%d\",%d,%.12g,%.12g\r\n", readGraphFully},
	{"tntp", "~ init_node term_node length toll ;\n", "\t%d\t%d\t%.12g\t%.12g\t;\n", readGraphFully},
	{"operations", "", "set %d %d %.12g %.12g key=k\n", readOpsFully},
}

func (w workload) generate(rows int) []byte {
	random := rand.New(rand.NewPCG(1, 2))
	in := []byte(w.header)
	for range rows {
		in = fmt.Appendf(in, w.row, random.IntN(250_000), random.IntN(250_000), random.Float64(), random.NormFloat64())
	}
	return in
}

func TestRowsDoNotAllocate(t *testing.T) {
	const rows = 20_000
	for _, w := range workloads {
		allocations := func(in []byte) float64 {
			return testing.AllocsPerRun(1, func() {
				if err := w.read(in); err != nil {
					t.Fatal(err)
				}
			})
		}
		if extra := allocations(w.generate(2*rows)) - allocations(w.generate(rows)); extra > rows/20 {
			t.Errorf("%s: %d more rows cost %v allocations", w.name, rows, extra)
		}
	}
}

func BenchmarkMillionRows(b *testing.B) {
	for _, w := range workloads {
		b.Run(w.name, func(b *testing.B) {
			in := w.generate(1_000_000)
			b.SetBytes(int64(len(in)))
			b.ReportAllocs()
			for b.Loop() {
				if err := w.read(in); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
