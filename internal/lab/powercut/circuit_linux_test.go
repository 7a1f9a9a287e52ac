package powercut

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

// With this variable set, the test binary runs it as a script: steps with semicolons between.
const scriptVariable = "POWERCUT_TEST_SCRIPT"

func TestMain(m *testing.M) {
	script := os.Getenv(scriptVariable)
	if script == "" {
		os.Exit(m.Run())
	}
	for step := range strings.SplitSeq(script, ";") {
		if err := perform(strings.Fields(step)); err != nil {
			fmt.Fprintln(os.Stderr, step, err)
			os.Exit(1)
		}
	}
}

func perform(step []string) error {
	verb, path := step[0], step[1]
	switch verb {
	case "write":
		return os.WriteFile(path, []byte(step[2]), 0o600)
	case "mkdir":
		return os.Mkdir(path, 0o700)
	case "rename":
		return os.Rename(path, step[2])
	case "remove":
		return os.RemoveAll(path)
	}
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	switch verb {
	case "fsync":
		return f.Sync()
	case "fdatasync":
		return unix.Fdatasync(int(f.Fd()))
	case "sync_file_range":
		return unix.SyncFileRange(int(f.Fd()), 0, 0, unix.SYNC_FILE_RANGE_WRITE_AND_WAIT)
	}
	return errors.New("no such step")
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// byName lets a script choose what becomes of a sync, by the name of the file.
func byName(s Sync) Action {
	return map[string]Action{"ignored": Ignore, "before": CutBefore, "after": CutAfter}[s.Path]
}

func on(t *testing.T, decide func(Sync) Action, dirs ...string) *Circuit {
	t.Helper()
	if err := Available(); err != nil {
		t.Skip(err)
	}
	c, err := On(dirs, decide)
	must(t, err)
	return c
}

func start(t *testing.T, c *Circuit, dir, script string) {
	t.Helper()
	self, err := os.Executable()
	must(t, err)
	command := exec.Command(self)
	command.Dir, command.Stderr = dir, os.Stderr
	command.Env = append(os.Environ(), scriptVariable+"="+script, "GORACE=atexit_sleep_ms=0")
	must(t, c.Start(command))
}

// survivors runs a script in a directory that holds the file "old", cuts the power at its end, and describes what is left.
func survivors(t *testing.T, script string, chance *rand.Rand) string {
	t.Helper()
	dir, switchDir := t.TempDir(), t.TempDir()
	must(t, os.WriteFile(filepath.Join(dir, "old"), []byte("0"), 0o600))
	must(t, os.WriteFile(filepath.Join(switchDir, "before"), nil, 0o600))
	c := on(t, byName, dir, switchDir)
	start(t, c, dir, script+"; fsync ../"+filepath.Base(switchDir)+"/before")
	<-c.Off()
	must(t, c.Rebuild(chance))
	return describe(t, dir)
}

func describe(t *testing.T, dir string) string {
	t.Helper()
	var entries []string
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || path == "." {
			return err
		}
		if entry.IsDir() {
			entries = append(entries, path+"/")
			return nil
		}
		contents, err := os.ReadFile(filepath.Join(dir, path))
		entries = append(entries, path+"="+string(contents))
		return err
	}))
	return strings.Join(entries, " ")
}

func TestOnlyWhatWasSyncedSurvives(t *testing.T) {
	for _, c := range []struct{ script, want string }{
		{"write old 1", "old=0"},
		{"write old 1; fsync old; write old 2", "old=1"},
		{"write old 1; fdatasync old", "old=1"},
		{"write old 1; sync_file_range old", "old=0"},
		{"write old 1; fsync .", "old=0"},
		{"write new 1; fsync new", "old=0"},
		{"write new 1; fsync .", "new= old=0"},
		{"write new 1; fsync new; fsync .", "new=1 old=0"},
		{"remove old", "old=0"},
		{"remove old; fsync .", ""},
		{"remove old; write old 1; fsync old", "old=0"},
		{"rename old new; write new 1; fsync new", "old=1"},
		{"write new 1; fsync new; rename new old", "old=0"},
		{"write new 1; fsync new; rename new old; fsync .", "old=1"},
		{"write new 1; rename new old; fsync .", "old="},
		{"mkdir d; write d/f 1; fsync d/f; fsync d", "old=0"},
		{"mkdir d; write d/f 1; fsync d/f; fsync .", "d/ old=0"},
		{"mkdir d; write d/f 1; fsync d/f; fsync d; rename d e; fsync .; remove e", "e/ e/f=1 old=0"},
		{"write ignored 1; fsync ignored; fsync .", "ignored= old=0"},
		{"write before 1; fsync .; fsync before; remove old; fsync .", "before= old=0"},
		{"write after 1; fsync .; fsync after; remove old; fsync .", "after=1 old=0"},
	} {
		if got := survivors(t, c.script, nil); got != c.want {
			t.Errorf("%s: %q is left, want %q", c.script, got, c.want)
		}
	}
}

func TestADirectoryMayKeepItsEarliestChanges(t *testing.T) {
	seen := map[string]bool{}
	for seed := range uint64(24) {
		seen[survivors(t, "write a 1; fsync a; rename a b; fsync b; remove old", rand.New(rand.NewPCG(seed, 0)))] = true
	}
	got, want := slices.Sorted(maps.Keys(seen)), []string{"a=1 old=0", "b=1", "b=1 old=0", "old=0"}
	if !slices.Equal(got, want) {
		t.Errorf("the outcomes are %q, want %q", got, want)
	}
}

func TestAFileMayKeepAnyOfItsSectors(t *testing.T) {
	synced, last := bytes.Repeat([]byte("s"), 2*sectorBytes), bytes.Repeat([]byte("l"), 3*sectorBytes)
	chance, seen := rand.New(rand.NewPCG(1, 0)), map[string]bool{}
	for range 500 {
		outline := ""
		for sector := range slices.Chunk(mix(synced, last, chance), sectorBytes) {
			if bytes.Count(sector, sector[:1]) != len(sector) {
				t.Fatalf("a sector is torn: %q", sector)
			}
			outline += strings.ReplaceAll(string(sector[:1]), "\x00", "0")
		}
		seen[outline] = true
	}
	for _, want := range []string{"ss", "ss0", "ssl", "sl0", "sll", "ls0", "lsl", "ll0", "lll"} {
		if !seen[want] {
			t.Errorf("the sectors were never %s", want)
		}
	}
	for outline := range seen {
		if len(outline) < 2 || strings.Contains(outline[:2], "0") {
			t.Errorf("the sectors were %s, and have lost what was synced", outline)
		}
	}
}

func TestACutStopsEveryProcess(t *testing.T) {
	dirs, waiting := []string{t.TempDir(), t.TempDir()}, make(chan struct{})
	c := on(t, func(s Sync) Action {
		if s == (Sync{0, "f"}) {
			close(waiting)
		}
		return byName(s)
	}, dirs...)
	// Opening a pipe that nobody writes to waits for ever.
	pipe := filepath.Join(t.TempDir(), "pipe")
	must(t, unix.Mkfifo(pipe, 0o600))
	start(t, c, dirs[0], "write f 1; fsync .; fsync f; fsync ../"+filepath.Base(filepath.Dir(pipe))+"/pipe")
	<-waiting
	start(t, c, dirs[1], "write after 2; fsync .; fsync after")
	<-c.Off()
	must(t, c.Rebuild(nil))
	if got, want := describe(t, dirs[0])+" "+describe(t, dirs[1]), "f=1 after=2"; got != want {
		t.Errorf("%q is left, want %q", got, want)
	}
}

func TestAProcessThatEndsByItselfIsReported(t *testing.T) {
	dir := t.TempDir()
	c := on(t, byName, dir)
	start(t, c, dir, "write f 1")
	<-c.Off()
	if err := c.Rebuild(nil); err == nil || !strings.Contains(err.Error(), "ended by itself") {
		t.Errorf("got %v, want a report that the process has ended", err)
	}
	if got := describe(t, dir); got != "f=1" {
		t.Errorf("%q is left, want the directory as the process left it", got)
	}
}
