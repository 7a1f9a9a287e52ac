package streams

import (
	"bytes"
	"errors"
	"io"
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/filetest"
)

func readOpsFully(in []byte) error {
	for ops := newOpReader(bytes.NewReader(in)); ; {
		if _, _, err := ops.Next(); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

var workload = filetest.Workload{Name: "operations", Row: "set %d %d %.12g %.12g key=k\n", Read: readOpsFully}

func TestRowsDoNotAllocate(t *testing.T) { workload.CheckAllocations(t) }

func BenchmarkMillionRows(b *testing.B) { b.Run(workload.Name, workload.Benchmark) }
