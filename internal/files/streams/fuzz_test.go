package streams

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/kinetic-mst/kmst/internal/files/filetest"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/lab/oracle"
	"github.com/kinetic-mst/kmst/internal/model"
)

func appendKey(line []byte, key string) []byte {
	if key == "" {
		return line
	}
	return text.AppendName(append(line, " key="...), key)
}

func spell(op model.Op) string {
	v := verbs[slices.IndexFunc(verbs[:], func(v verb) bool { return v.kind == op.Kind })]
	line := []byte(v.word)
	for _, name := range []string{op.U, op.V}[:v.names] {
		line = text.AppendName(append(line, ' '), name)
	}
	numbers := []float64{op.W, op.Slope}
	if op.Kind == model.OpAdvance {
		numbers[0] = op.T
	}
	for _, x := range numbers[:v.maxNumbers] {
		line = fmt.Appendf(line, " %v", x)
	}
	return string(appendKey(line, op.Key))
}

func FuzzOpsRoundTrip(f *testing.F) {
	for _, in := range filetest.Samples(f, "examples/*.ops", "testdata/cases/*.ops") {
		f.Add(in)
	}
	for in := range goodOps {
		f.Add(in)
	}
	for in := range badOps {
		f.Add(in + "\nnext")
	}
	f.Fuzz(func(t *testing.T, in string) {
		var want []string
		var content strings.Builder
		for ops, before := newOpReader(strings.NewReader(in)), 0; ; {
			op, line, err := ops.Next()
			if errors.Is(err, io.EOF) {
				break
			} else if line <= before {
				t.Fatalf("line %d follows line %d", line, before)
			}
			if before = line; err != nil {
				filetest.CheckPlace(t, err, "ops", in)
				continue
			}
			want = append(want, fmt.Sprint(len(want)+1, op))
			content.WriteString(spell(op) + "\n")
		}
		if got := readOps(t, strings.NewReader(content.String())); !slices.Equal(got, want) {
			t.Fatalf("%q reads as %q, want %q", content.String(), got, want)
		}
	})
}

func FuzzOpReader(f *testing.F) {
	for in := range goodOps {
		f.Add(in + "\r\n" + in)
		f.Add(filetest.InUTF16(binary.BigEndian, in))
	}
	for in := range badOps {
		f.Add(in + "\nnext")
	}
	f.Fuzz(func(t *testing.T, in string) {
		whole := readOps(t, strings.NewReader(in))
		if got := readOps(t, iotest.OneByteReader(strings.NewReader(in))); !slices.Equal(got, whole) {
			t.Errorf("byte by byte: %q\nwhole: %q", got, whole)
		}
	})
}

func FuzzStreams(f *testing.F) {
	for _, c := range streamCases {
		f.Add(c.in, uint8(slices.Index(Formats, c.opts.Format)), uint8(c.opts.Expire), c.opts.Whole)
	}
	f.Fuzz(func(t *testing.T, in string, format, expire uint8, whole bool) {
		opts := Options{Expire: float64(expire), Whole: whole}
		if int(format) < len(Formats) {
			opts.Format = Formats[format]
		}
		ops, _ := Open(strings.NewReader(in), "s", opts)
		_, filtered := ops.(*Stream)
		graph := oracle.New(0)
		want := drain(strings.NewReader(in), opts, func(op model.Op) {
			if _, err := graph.Apply(op); err != nil && filtered {
				t.Fatalf("%s is refused: %v", spell(op), err)
			}
		})
		if got := drain(iotest.OneByteReader(strings.NewReader(in)), opts, nil); got != want {
			t.Errorf("byte by byte: %s\nwhole: %s", got, want)
		}
	})
}
