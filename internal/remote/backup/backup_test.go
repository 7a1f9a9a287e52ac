package backup

import (
	"bytes"
	"errors"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// sample is what testdata/format-1.backup holds. Neither may change.
var sample = []*wire.LoadRequest{
	{Graph: "empty", Last: true},
	{
		Graph: "roads", Settings: &wire.Settings{From: -1.5, ClusterSize: 8, Batch: 3, Swaps: 7},
		Vertices: []string{"a", "Zürich"}, U: []uint32{0}, V: []uint32{1}, W: []float64{0.1}, Slope: []float64{-2},
	},
	{
		Graph: "roads", Part: 1, Last: true, Vertices: []string{"alone"},
		U: []uint32{1, 0}, V: []uint32{0, 0}, W: []float64{5e-324, 0}, Slope: []float64{0, 1e308}, Key: []string{"2", ""},
	},
}

func write(t *testing.T, parts ...*wire.LoadRequest) []byte {
	t.Helper()
	var file bytes.Buffer
	w := NewWriter(&file)
	for _, part := range parts {
		if err := w.Write(part); err != nil {
			t.Fatal(err)
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func read(file []byte) (parts []*wire.LoadRequest, err error) {
	err = Read(iotest.HalfReader(bytes.NewReader(file)), func(part *wire.LoadRequest) error {
		parts = append(parts, part)
		return nil
	})
	return parts, err
}

func equal(a, b []*wire.LoadRequest) bool {
	return slices.EqualFunc(a, b, func(p, q *wire.LoadRequest) bool { return proto.Equal(p, q) })
}

func TestRoundTrip(t *testing.T) {
	for _, want := range [][]*wire.LoadRequest{nil, sample} {
		if got, err := read(write(t, want...)); err != nil || !equal(got, want) {
			t.Errorf("got %v, %v, want %v", got, err, want)
		}
	}
}

func TestFormatOneAlwaysReads(t *testing.T) {
	file, err := os.ReadFile("testdata/format-1.backup")
	if err != nil {
		t.Fatal(err)
	}
	if got, err := read(file); err != nil || !equal(got, sample) {
		t.Fatalf("got %v, %v", got, err)
	}
}

func TestEveryCutAndFlipIsRefused(t *testing.T) {
	file := write(t, sample...)
	for i := range file {
		damaged := [][]byte{file[:i]}
		for bit := range 8 {
			flipped := bytes.Clone(file)
			flipped[i] ^= 1 << bit
			damaged = append(damaged, flipped)
		}
		for kind, d := range damaged {
			if got, err := read(d); !errors.Is(err, model.ErrInvalid) || !equal(got, sample[:len(got)]) {
				t.Fatalf("damage %d at byte %d: %v, after %v", kind, i, err, got)
			}
		}
	}
}

func TestRefusalsSayWhy(t *testing.T) {
	file := string(write(t, sample...))
	for text, want := range map[string]string{
		"":                         "not a kmst backup",
		"a b 1\n":                  "not a kmst backup",
		strings.Repeat("x", 10000): "not a kmst backup",
		"kmst backup 0\n":          "not a kmst backup",
		"kmst backup 2\nanything":  "has format 2, and this kmst reads format 1",
		file[:len(file)-8]:         "cut short",
		file + file:                "goes on after its end",

		string(write(t, sample[1])):            "damaged",
		string(write(t, sample[2])):            "damaged at byte 14",
		string(write(t, sample[1], sample[0])): "damaged",
	} {
		if _, err := read([]byte(text)); !errors.Is(err, model.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: %v, want %q", text, err, want)
		}
	}
}

func TestOthersErrorsPassThrough(t *testing.T) {
	file, broken := write(t, sample...), errors.New("broken")
	for length := range len(file) + 1 {
		failing := io.MultiReader(bytes.NewReader(file[:length]), iotest.ErrReader(broken))
		if err := Read(failing, func(*wire.LoadRequest) error { return nil }); !errors.Is(err, broken) {
			t.Errorf("a read that fails after %d bytes: %v", length, err)
		}
	}
	if err := Read(bytes.NewReader(file), func(*wire.LoadRequest) error { return broken }); !errors.Is(err, broken) {
		t.Errorf("a visit that fails: %v", err)
	}
	reader, writer := io.Pipe()
	reader.CloseWithError(broken)
	if err := NewWriter(writer).Close(); !errors.Is(err, broken) {
		t.Errorf("a write that fails: %v", err)
	}
}
