package store

import (
	"bytes"
	"errors"
	"io"
	"maps"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

func TestRestoreReplacesEverything(t *testing.T) {
	from, to := newReplica(t), newReplica(t)
	empty := from.save()
	check(t, from.load(triangle("g")))
	check(t, from.load(path("unfinished", 0)))
	for applied, saved := range map[uint64][]byte{0: empty, 2: from.save()} {
		to.log = make([][]byte, 10)
		check(t, to.load(triangle("other")))
		check(t, to.Restore(bytes.NewReader(saved)))
		if !bytes.Equal(to.save(), saved) || to.Applied() != applied || len(to.Graphs()) != int(applied) {
			t.Errorf("restored to entry %d with %v, want entry %d", to.Applied(), to.Graphs(), applied)
		}
		if got, err := SavedApplied(bytes.NewReader(saved)); got != applied || err != nil {
			t.Errorf("saved at entry %d, %v, want %d", got, err, applied)
		}
	}
}

func TestSnapshotIsOfOneMoment(t *testing.T) {
	r := newReplica(t)
	check(t, r.load(triangle("g")))
	want, snapshot := r.save(), r.Snapshot()
	defer snapshot.Close()
	check(t, r.propose(&Command_Commit{growth(r.Graph("g"))}))
	check(t, r.propose(&Command_Drop{"g"}))
	var got bytes.Buffer
	check(t, snapshot.Save(&got))
	if !bytes.Equal(got.Bytes(), want) {
		t.Fatal("the snapshot has changed with the store")
	}
}

func TestRestoreCutOffLeavesNothingApplied(t *testing.T) {
	from := newReplica(t)
	packer := wire.NewPacker("large", "large", nil, from.load)
	for i := range 3 * spillBytes / model.MaxName {
		check(t, packer.Vertex(strconv.Itoa(i)+strings.Repeat("_", model.MaxName-1)))
	}
	check(t, packer.Finish())
	saved := from.save()

	for _, length := range []int{11, 100, len(saved) / 2, len(saved) - 2, len(saved) - 1} {
		to := newReplica(t)
		check(t, to.load(triangle("old")))
		if err := to.Restore(bytes.NewReader(saved[:length])); !errors.Is(err, io.ErrUnexpectedEOF) {
			t.Errorf("%d bytes: %v", length, err)
		}
		if _, failure := to.Apply(2, &Command{Kind: &Command_Drop{"old"}}); failure == nil {
			t.Errorf("%d bytes: the log goes on over half a store", length)
		}
		to.save()
		to.close()
		to.open()
		if to.Applied() != 0 || len(to.Graphs()) > 0 {
			t.Errorf("%d bytes: at entry %d with %v", length, to.Applied(), to.Graphs())
		}
		check(t, to.Restore(bytes.NewReader(saved)))
		if !bytes.Equal(to.save(), saved) {
			t.Errorf("%d bytes: a second try gives another store", length)
		}
	}
}

func TestRestoreRefusesWhatIsNoSnapshot(t *testing.T) {
	r := newReplica(t)
	check(t, r.load(triangle("g")))
	want := r.save()
	for _, text := range []string{"", "\x01a\x01x", "\x01g\x08--------\x00\x00", "\xff\xff\xff\xff\xff\xff\xff\xff\x7f"} {
		if _, err := SavedApplied(strings.NewReader(text)); err == nil {
			t.Errorf("%q has an applied index", text)
		}
		if err := r.Restore(strings.NewReader(text)); err == nil || !bytes.Equal(r.save(), want) {
			t.Errorf("restoring %q: %v, and the graphs are %v", text, err, r.Graphs())
		}
	}
}

func TestExportHasOnlyWholeNamedGraphs(t *testing.T) {
	r := newReplica(t)
	named, temporary := triangle("g"), triangle("")
	named.Settings, temporary.Id = &wire.Settings{From: 2, ClusterSize: 5, Batch: 6, Swaps: 7}, "temporary"
	for _, part := range []*wire.LoadRequest{named, temporary, path("unfinished", 0)} {
		check(t, r.load(part))
	}
	parts := r.export()
	if len(parts) != 1 || parts[0].Graph != "g" || parts[0].Settings.String() != named.Settings.String() {
		t.Fatalf("exported %v", parts)
	}
}

func contents(t *testing.T, dir string) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(dir)
	check(t, err)
	files := map[string]string{}
	for _, e := range entries {
		data, err := os.ReadFile(filepath.Join(dir, e.Name()))
		check(t, err)
		files[e.Name()] = string(data)
	}
	return files
}

func TestVerifyFindsDamageAndTouchesNothing(t *testing.T) {
	flip := func(at func(length int) int) func(string, []byte) error {
		return func(file string, data []byte) error {
			data[at(len(data))] ^= 0x10
			return os.WriteFile(file, data, 0o600)
		}
	}
	remove := func(file string, _ []byte) error { return os.Remove(file) }
	for name, c := range map[string]struct {
		files  string
		damage func(file string, data []byte) error
	}{
		"flipped data":     {"*.sst", flip(func(int) int { return 40 })},
		"flipped middle":   {"*.sst", flip(func(n int) int { return n / 2 })},
		"flipped footer":   {"*.sst", flip(func(n int) int { return n - 3 })},
		"cut table":        {"*.sst", func(file string, data []byte) error { return os.WriteFile(file, data[:len(data)/2], 0o600) }},
		"missing table":    {"*.sst", remove},
		"missing manifest": {"MANIFEST-*", remove},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := newReplica(t)
			check(t, r.load(triangle("g")))
			r.save()
			r.close()
			check(t, Verify(r.dir, 1<<62))
			files, err := filepath.Glob(filepath.Join(r.dir, c.files))
			check(t, err)
			for _, file := range files {
				data, err := os.ReadFile(file)
				check(t, err)
				check(t, c.damage(file, data))
			}
			before := contents(t, r.dir)
			if Verify(r.dir, 1<<62) == nil {
				t.Errorf("the damage to %v went unnoticed", files)
			}
			if !maps.Equal(contents(t, r.dir), before) {
				t.Error("the files have changed")
			}
		})
	}
}
