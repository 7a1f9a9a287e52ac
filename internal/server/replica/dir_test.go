package replica

import (
	"bytes"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// usedDirectory has the graph "early" in its snapshot and store, and "late" in its log.
func usedDirectory(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	r, stop := new(directory).lead(t, testConfig(dir))
	must(t, r.Commit(t.Context(), loadPath("early", 500)))
	for range 5 {
		must(t, r.Barrier(t.Context()))
	}
	must(t, r.raft.Snapshot().Error())
	must(t, r.Commit(t.Context(), loadPath("late", 500)))
	stop()
	return dir
}

func copyOf(t *testing.T, dir string) string {
	t.Helper()
	twin := t.TempDir()
	must(t, os.CopyFS(twin, os.DirFS(dir)))
	return twin
}

func contentsOf(t *testing.T, dir string) map[string]string {
	t.Helper()
	contents := map[string]string{}
	must(t, filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		var data []byte
		if err == nil && !entry.IsDir() {
			data, err = os.ReadFile(path)
		}
		contents[path] = string(data)
		return err
	}))
	return contents
}

// rewrite changes the files that match a pattern, or removes those for which change returns nil.
func rewrite(t *testing.T, pattern string, change func([]byte) []byte) {
	t.Helper()
	paths, _ := filepath.Glob(pattern)
	if len(paths) == 0 {
		t.Fatalf("nothing matches %s", pattern)
	}
	for _, path := range paths {
		data, _ := os.ReadFile(path)
		must(t, os.RemoveAll(path))
		data = change(data)
		if data != nil {
			must(t, os.WriteFile(path, data, 0o600))
		}
	}
}

func gone([]byte) []byte { return nil }

func TestBadDirectoryIsRefusedUntouched(t *testing.T) {
	t.Parallel()
	used := usedDirectory(t)
	text := func(s string) func([]byte) []byte { return func([]byte) []byte { return []byte(s) } }
	misspell := func(data []byte) []byte {
		return bytes.ReplaceAll(bytes.ReplaceAll(data, []byte("early-77"), []byte("early-7x")), []byte("late-77"), []byte("late-7x"))
	}
	pages := 2 * os.Getpagesize() // bbolt's two headers
	for _, c := range []struct {
		name, files string
		change      func([]byte) []byte
		want        string
	}{
		{"newer", "FORMAT", text("kmst data 4\n"), "has format 4, and this kmst reads format 3"},
		{"garbled format", "FORMAT", text("kmst"), "untouched: FORMAT"},
		{"no format", "FORMAT", gone, "untouched: FORMAT"},
		{"no log", "raft.db", gone, "untouched: raft.db"},
		{"empty log", "raft.db", text(""), "untouched: raft.db"},
		{"short log", "raft.db", func(b []byte) []byte { return b[:pages] }, "untouched: raft.db"},
		{"zeroed log", "raft.db", func(b []byte) []byte { clear(b[pages:]); return b }, "untouched: raft.db"},
		{"one byte of the log", "raft.db", misspell, "wrong checksum"},
		{"no snapshot", "snapshots/*", gone, "untouched: snapshots"},
		{"one byte of the snapshot", "snapshots/*/state.bin", misspell, "untouched: snapshots"},
		{"the snapshot's header", "snapshots/*/meta.json", text("{"), "untouched: snapshots"},
		{"one byte of the store", "store/*.sst", misspell, "untouched: store"},
		{"a file of the store", "store/*.sst", gone, "untouched: store"},
	} {
		t.Run(c.name, func(t *testing.T) {
			dir := copyOf(t, used)
			rewrite(t, filepath.Join(dir, c.files), c.change)
			before := contentsOf(t, dir)
			r, err := Open(testConfig(dir))
			if err == nil {
				r.Close()
				t.Fatal("it was opened")
			}
			if !strings.Contains(err.Error(), dir) || !strings.Contains(err.Error(), c.want) {
				t.Errorf("got %q, want the directory and %q", err, c.want)
			}
			if !maps.Equal(before, contentsOf(t, dir)) {
				t.Error("the directory was changed")
			}
		})
	}
}

func TestLogThatHasLostItsEndIsRefused(t *testing.T) {
	t.Parallel()
	dir := usedDirectory(t)
	old := copyOf(t, dir)
	r, stop := new(directory).lead(t, testConfig(dir))
	must(t, r.Commit(t.Context(), loadPath("latest", 1)))
	must(t, r.raft.Snapshot().Error())
	stop()
	rewrite(t, filepath.Join(old, storeDir), gone)
	must(t, os.Rename(filepath.Join(dir, storeDir), filepath.Join(old, storeDir)))
	if _, err := Open(testConfig(old)); err == nil || !strings.Contains(err.Error(), "raft.db: the store is ahead of the log") {
		t.Errorf("got %v", err)
	}
}

func TestRestartKeepsEverything(t *testing.T) {
	t.Parallel()
	used := usedDirectory(t)
	for name, prepare := range map[string]func(dir string){
		"as it is":          func(string) {},
		"without its store": func(dir string) { rewrite(t, filepath.Join(dir, storeDir), gone) },
		"with half a snapshot": func(dir string) {
			must(t, os.Mkdir(filepath.Join(dir, snapshotsDir, "9-99-999.tmp"), 0o700))
		},
	} {
		dir := copyOf(t, used)
		prepare(dir)
		r, _ := new(directory).lead(t, testConfig(dir))
		if early, late := len(edgesOf(t, r, "early")), len(edgesOf(t, r, "late")); early != 500 || late != 500 {
			t.Errorf("%s: the graphs have %d and %d edges", name, early, late)
		}
		if snapshots, _ := os.ReadDir(filepath.Join(dir, snapshotsDir)); len(snapshots) != 1 {
			t.Errorf("%s: the snapshots are %v", name, snapshots)
		}
	}
}

func TestIdentityLasts(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, draftFile), nil, 0o600)) // as a crash would leave it
	must(t, os.WriteFile(filepath.Join(dir, logFile), nil, 0o600))
	first, stop := new(directory).start(t, testConfig(dir))
	must(t, first.Adopt("theirs"))
	if _, err := Open(testConfig(dir)); err == nil || !strings.Contains(err.Error(), "in use by another node") {
		t.Errorf("a second opening gave %v", err)
	}
	stop()
	second, _ := new(directory).start(t, testConfig(dir))
	if second.ID != first.ID || second.Boot <= first.Boot || second.Deployment() != "theirs" {
		t.Errorf("%s.%d came back as %s.%d of %q", first.ID, first.Boot, second.ID, second.Boot, second.Deployment())
	}
}
