package scratch

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"
)

func useTempDir(t *testing.T, dir string) {
	t.Setenv("TMPDIR", dir)
	t.Setenv("TMP", dir)
}

func TestWhatIsWrittenIsRead(t *testing.T) {
	for seed := range uint64(100) {
		r := rand.New(rand.NewPCG(seed, 0))
		b := New(1 + r.IntN(200))
		var want []byte
		for range r.IntN(20) {
			piece := make([]byte, r.IntN(50))
			for i := range piece {
				piece[i] = byte(r.Uint32())
			}
			if _, err := b.Write(piece); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			want = append(want, piece...)
		}
		if got, err := io.ReadAll(b); err != nil || !bytes.Equal(got, want) {
			t.Errorf("seed %d: read %x, want %x: %v", seed, got, want, err)
		}
		b.Rewind()
		if err := iotest.TestReader(b, want); err != nil {
			t.Errorf("seed %d, after rewinding: %v", seed, err)
		}
		b.Close()
	}
}

func TestTheFileIsRemoved(t *testing.T) {
	dir := t.TempDir()
	useTempDir(t, dir)
	b := New(1)
	if _, err := b.Write([]byte("edges")); err != nil {
		t.Fatal(err)
	}
	if files, err := os.ReadDir(dir); runtime.GOOS != "windows" && (err != nil || len(files) > 0) {
		t.Errorf("while it is open, the directory has %v: %v", files, err)
	}
	b.Close()
	if _, err := b.Write([]byte("more")); !errors.Is(err, os.ErrClosed) {
		t.Errorf("a write after closing: %v", err)
	}
	if files, err := os.ReadDir(dir); err != nil || len(files) > 0 {
		t.Errorf("once it is closed, the directory has %v: %v", files, err)
	}
}

func TestTheDirectoryIsNeededOnlyAtTheLimit(t *testing.T) {
	useTempDir(t, filepath.Join(t.TempDir(), "missing"))
	b := New(4)
	defer b.Close()
	if _, err := b.Write([]byte("abc")); err != nil {
		t.Errorf("below the limit: %v", err)
	}
	if _, err := b.Write([]byte("d")); !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), "TMPDIR") {
		t.Errorf("at the limit: %v", err)
	}
}
