package durable_test

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/kinetic-mst/kmst/internal/model/durable"
)

// writing returns a function that writes text and then returns result.
func writing(text string, result error) func(io.Writer) error {
	return func(w io.Writer) error {
		if _, err := io.WriteString(w, text); err != nil {
			return err
		}
		return result
	}
}

// wantPrivate checks that path holds text, that only its owner can read it, and that nothing lies beside it.
func wantPrivate(t *testing.T, path, text string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != text {
		t.Fatalf("the file holds %q (%v), want %q", got, err, text)
	}
	if info, _ := os.Stat(path); runtime.GOOS != "windows" && info.Mode().Perm() != durable.Private {
		t.Errorf("the file has the mode %v", info.Mode())
	}
	if entries, _ := os.ReadDir(filepath.Dir(path)); len(entries) != 1 {
		t.Errorf("the directory holds %v", entries)
	}
}

func created(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := durable.Create(path, []byte("old")); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestCreateRefusesAnExistingFile(t *testing.T) {
	path := created(t)
	if err := durable.Create(path, []byte("new")); !errors.Is(err, fs.ErrExist) {
		t.Errorf("got %v", err)
	}
	wantPrivate(t, path, "old")
}

func TestReplaceIsAllOrNothing(t *testing.T) {
	path := created(t)
	failure := errors.New("the source broke off")
	if err := durable.Replace(path, durable.Private, writing("half", failure)); !errors.Is(err, failure) {
		t.Errorf("got %v", err)
	}
	wantPrivate(t, path, "old")
	if err := durable.Replace(path, durable.Private, writing("new", nil)); err != nil {
		t.Fatal(err)
	}
	wantPrivate(t, path, "new")
}

func TestReplaceReportsAFailedRenameByItsPath(t *testing.T) {
	directory := filepath.Dir(created(t))
	err := durable.Replace(directory, durable.Private, writing("new", nil))
	if failure, ok := errors.AsType[*fs.PathError](err); !ok || failure.Path != directory {
		t.Errorf("got %v", err)
	}
}

func TestPublishFollowsALinkAndKeepsTheMode(t *testing.T) {
	path := created(t)
	link := filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(path, link); err != nil {
		t.Skip(err)
	}
	if err := durable.Publish(link, writing("new", nil)); err != nil {
		t.Fatal(err)
	}
	wantPrivate(t, path, "new")
}

func TestSyncReportsAMissingFile(t *testing.T) {
	if err := durable.Sync(filepath.Join(t.TempDir(), "absent")); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("got %v", err)
	}
}
