package filetest

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

// Workload is a long file, and a way to read all of it.
type Workload struct {
	Name, Header string
	// Row is the format of a row: two integers, and then two floats.
	Row  string
	Read func([]byte) error
}

func (w Workload) generate(rows int) []byte {
	random := rand.New(rand.NewPCG(1, 2))
	in := []byte(w.Header)
	for range rows {
		in = fmt.Appendf(in, w.Row, random.IntN(250_000), random.IntN(250_000), random.Float64(), random.NormFloat64())
	}
	return in
}

// CheckAllocations fails if reading allocates for more than one row in twenty.
func (w Workload) CheckAllocations(t *testing.T) {
	t.Helper()
	const rows = 20_000
	allocations := func(in []byte) float64 {
		return testing.AllocsPerRun(1, func() {
			if err := w.Read(in); err != nil {
				t.Fatal(err)
			}
		})
	}
	if extra := allocations(w.generate(2*rows)) - allocations(w.generate(rows)); extra > rows/20 {
		t.Errorf("%s: %d more rows cost %v allocations", w.Name, rows, extra)
	}
}

// Benchmark times the reading of a million rows.
func (w Workload) Benchmark(b *testing.B) {
	in := w.generate(1_000_000)
	b.SetBytes(int64(len(in)))
	b.ReportAllocs()
	for b.Loop() {
		if err := w.Read(in); err != nil {
			b.Fatal(err)
		}
	}
}
