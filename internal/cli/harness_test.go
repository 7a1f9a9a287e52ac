package cli

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/cli/console"
)

const (
	islands    = "../../examples/islands.csv"
	islandsOps = "../../examples/islands.ops"
)

// result is what a run leaves behind.
type result struct {
	status   int
	out, err string
}

// invoke runs the command line in this process.
func invoke(t *testing.T, stdin string, args ...string) result {
	return environment(nil).invoke(t, stdin, args...)
}

// environment stands in for the real one, which might name a server.
type environment map[string]string

func (e environment) get(name string) string { return e[name] }

func (e environment) invoke(t *testing.T, stdin string, args ...string) result {
	var out, err strings.Builder
	status := execute(t.Context(), args, console.Console{In: strings.NewReader(stdin), Out: &out, Err: &err, Getenv: e.get, Shutdown: new(console.Shutdown)})
	return result{status, out.String(), err.String()}
}

// output is that of a run that must succeed without a complaint.
func output(t *testing.T, stdin string, args ...string) string {
	t.Helper()
	r := invoke(t, stdin, args...)
	if r.status != console.ExitDone || r.err != "" {
		t.Fatalf("kmst %q: status %d: %s", args, r.status, r.err)
	}
	return r.out
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func tempFile(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "input")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// record has the fields of all records. Pointers tell null from zero.
type record struct {
	Type                    string
	T, Weight, Slope        *float64
	Line, Components, Swaps *int
	Vertices                int
	Edges                   edgesField
	Out, In                 [][]string
	Edge                    []string
}

// edgesField is a count in a start record, and a list in a forest record.
type edgesField struct {
	count int
	list  [][]string
}

func (f *edgesField) UnmarshalJSON(text []byte) error {
	if text[0] == '[' {
		return json.Unmarshal(text, &f.list)
	}
	return json.Unmarshal(text, &f.count)
}

func decode[T any](t *testing.T, line string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(line), &value); err != nil {
		t.Fatalf("%v in %q", err, line)
	}
	return value
}

func lines(text string) []string { return slices.Collect(strings.Lines(text)) }

// checkRecords compares values exactly, however the numbers are spelt.
func checkRecords(t *testing.T, gotText, wantText string) {
	t.Helper()
	got, want := lines(gotText), lines(wantText)
	for i := range min(len(got), len(want)) {
		if !reflect.DeepEqual(decode[record](t, got[i]), decode[record](t, want[i])) {
			t.Fatalf("record %d is\n%swant\n%s", i+1, got[i], want[i])
		}
	}
	if len(got) != len(want) {
		t.Fatalf("got %d records, want %d", len(got), len(want))
	}
}

func isFile(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func checkFile(t *testing.T, path, want string) {
	t.Helper()
	if got := readFile(t, path); got != want {
		t.Errorf("%s holds %q, want %q", path, got, want)
	}
}
