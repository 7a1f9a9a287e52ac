package store

import (
	"bytes"
	"encoding/binary"
	"errors"
	"log/slog"
	"math"
	"runtime"
	"slices"
	"testing"

	"github.com/cockroachdb/pebble/v2/vfs"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// inMemory returns a store that has the triangle "old". Opening one on disk for each input would be too slow.
func inMemory(t *testing.T) *replica {
	t.Helper()
	o := options(slog.New(slog.DiscardHandler))
	o.FS = vfs.NewMem()
	s, err := open("", o)
	check(t, err)
	r := &replica{Store: s, t: t}
	t.Cleanup(r.close)
	check(t, r.load(triangle("old")))
	return r
}

// entries lists the keys and values from a key on.
func (r *replica) entries(from ...byte) (fields []string) {
	r.t.Helper()
	r.indexers.Wait()
	check(r.t, each(r.db, from, nil, func(key, value []byte) error {
		fields = append(fields, string(key), string(value))
		return nil
	}))
	return fields
}

// described returns the rows of a load in one part, and whether the API allows it.
func described(p *wire.LoadRequest) (rows []model.Row, valid bool) {
	n, s := len(p.U), p.Settings
	slopes, keys := p.Slope, p.Key
	if len(slopes) == 0 {
		slopes = make([]float64, n)
	}
	if len(keys) == 0 {
		keys = make([]string, n)
	}
	names := slices.Compact(slices.Sorted(slices.Values(p.Vertices)))
	if len(p.V) != n || len(p.W) != n || len(slopes) != n || len(keys) != n || len(names) < len(p.Vertices) || slices.Contains(names, "") ||
		!model.Finite(s.GetFrom()) || s.GetClusterSize() == 1 || s.GetClusterSize() > mostSetting || s.GetBatch() > mostSetting {
		return nil, false
	}
	seen := map[model.Row]bool{}
	for i := range n {
		u, v := p.U[i], p.V[i]
		name := model.Row{U: int32(min(u, v)), V: int32(max(u, v)), Key: keys[i]}
		if seen[name] || max(u, v) >= uint32(len(names)) || !model.Finite(p.W[i]) || !model.Finite(slopes[i]) {
			return nil, false
		}
		seen[name] = true
		rows = append(rows, model.Row{U: int32(u), V: int32(v), Key: keys[i], W: p.W[i], Slope: slopes[i], Age: uint64(i + 1)})
	}
	return rows, true
}

func FuzzLoad(f *testing.F) {
	for _, edit := range []func(*wire.LoadRequest){
		func(*wire.LoadRequest) {},
		func(p *wire.LoadRequest) {
			p.U, p.V, p.Key, p.Slope = []uint32{0, 1, 2}, []uint32{1, 0, 2}, []string{"", "2", "loop"}, []float64{-1, 5e-324, 1e308}
			p.Settings = &wire.Settings{From: -1, ClusterSize: 2, Batch: 1, Swaps: 9}
		},
		func(p *wire.LoadRequest) { p.V[1] = 0 },
		func(p *wire.LoadRequest) { p.U[0] = math.MaxUint32 },
		func(p *wire.LoadRequest) { p.W[2] = math.NaN() },
		func(p *wire.LoadRequest) { p.Vertices[2] = "a" },
		func(p *wire.LoadRequest) { p.Graph = "old" },
		func(p *wire.LoadRequest) { p.Part = 1 },
	} {
		part := triangle("g")
		edit(part)
		encoded, err := proto.Marshal(part)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(encoded)
	}
	f.Fuzz(func(t *testing.T, encoded []byte) {
		part := new(wire.LoadRequest)
		if proto.Unmarshal(encoded, part) != nil {
			return
		}
		part.Id, part.Last = "new", true // only a whole load is checked for repeats, and can be read
		want, valid := described(part)
		r := inMemory(t)
		before := r.entries(appliedKey + 1)
		refusal := r.load(part)
		valid = valid && part.Part == 0 && part.Graph != "old"
		if valid != (refusal == nil) {
			t.Fatalf("%v: valid is %t, and the refusal %v", part, valid, refusal)
		}
		if valid {
			checkStored(t, r, part, want)
			check(t, r.propose(&Command_Drop{part.Id}))
		} else if !errors.Is(refusal, model.ErrInvalid) && !errors.Is(refusal, model.ErrGraphExists) && !errors.Is(refusal, model.ErrNoGraph) {
			t.Errorf("%q has no cause that a client knows", refusal)
		}
		if after := r.entries(appliedKey + 1); !slices.Equal(after, before) || len(r.Graphs()) != 1 {
			t.Errorf("%v has left a trace: %q, want %q", part, after, before)
		}
	})
}

func checkStored(t *testing.T, r *replica, part *wire.LoadRequest, want []model.Row) {
	t.Helper()
	view := r.View(r.Graph(part.Id))
	defer view.Release()
	names, err := view.Vertices()
	if rows := r.rows(part.Id); err != nil || !slices.Equal(names, part.Vertices) || !slices.Equal(rows, want) {
		t.Fatalf("%v reads as %q, %v and %v", part, names, rows, err)
	}
	for _, row := range want {
		if got, _, err := findOne(view, row.V, row.U, row.Key); err != nil || got != row {
			t.Errorf("looking for %v finds %v and %v", row, got, err)
		}
	}
}

func framed(fields ...string) (saved []byte) {
	for _, field := range fields {
		saved = append(binary.AppendUvarint(saved, uint64(len(field))), field...)
	}
	return saved
}

// unframed returns the keys and values before the empty key of a snapshot that is whole.
func unframed(saved []byte) (fields []string) {
	for key, rest := readText(saved); len(key) > 0; key, rest = readText(rest) {
		var value []byte
		value, rest = readText(rest)
		fields = append(fields, string(key), string(value))
	}
	return fields
}

func allocated() uint64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return stats.TotalAlloc
}

func FuzzRestore(f *testing.F) {
	const seven = "\x00\x00\x00\x00\x00\x00\x00\x07"
	entry, err := proto.Marshal(&Graph{Id: "id", Name: "g", Number: 7, Ready: true, Progress: &Progress{Vertices: 1}})
	if err != nil {
		f.Fatal(err)
	}
	whole := framed("a", seven, string(vertexPages.key(7, 0)), "\x01v", "gid", string(entry), "", "")
	f.Add(whole)
	f.Add(whole[:len(whole)-3])
	f.Add(framed("", ""))
	f.Add(framed("a", seven, "ab", "short", "", ""))
	f.Add(framed("a", seven, "\xff", "beyond what a restore clears", "", ""))
	f.Add(framed("a", seven, "d2", "", "d1", "", "", ""))
	f.Add(framed("a", seven, "gid", "no message", "", ""))
	f.Add(framed("a", string(make([]byte, 8)), "d", "", "", ""))
	f.Add(binary.AppendUvarint(nil, 1<<28))
	f.Fuzz(func(t *testing.T, saved []byte) {
		r := inMemory(t)
		before, start := r.entries(), allocated()
		err := r.Restore(bytes.NewReader(saved))
		if used := allocated() - start; used > 64<<20+16*uint64(len(saved)) {
			t.Errorf("%d bytes claimed %d of memory", len(saved), used)
		}
		switch after := r.entries(); {
		case err == nil:
			if applied, err := SavedApplied(bytes.NewReader(saved)); err != nil || applied != r.Applied() || !slices.Equal(after, unframed(saved)) {
				t.Errorf("%q is restored as %q at entry %d: %v", saved, after, r.Applied(), err)
			}
		case slices.Equal(after, before):
		case r.Applied() != 0 || !r.partial || len(r.Graphs()) > 0:
			t.Errorf("after %q the store goes on from entry %d with %v", err, r.Applied(), r.Graphs())
		}
		check(t, r.Restore(bytes.NewReader(whole)))
		if !slices.Equal(r.entries(), unframed(whole)) {
			t.Errorf("the next snapshot is restored as %q", r.entries())
		}
	})
}
