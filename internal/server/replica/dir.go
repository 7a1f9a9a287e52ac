package replica

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/model/durable"
)

// The entries of a data directory.
const (
	formatFile = "FORMAT"
	// draftFile stands for formatFile until the directory is whole.
	draftFile    = "FORMAT.new"
	logFile      = "raft.db"
	snapshotsDir = "snapshots"
	storeDir     = "store"

	formatMagic = "kmst data "
	// FormatVersion is that of the data directories that this kmst writes.
	FormatVersion = 3
)

// The keys of a node's identity, which stand beside Raft's own term and vote.
var (
	idKey         = []byte("kmst.id")
	bootKey       = []byte("kmst.boot")
	deploymentKey = []byte("kmst.deployment")
)

// raftTermKey is where Raft keeps its term.
var raftTermKey = []byte("CurrentTerm")

var errInUse = errors.New("is in use by another node")

// prepare checks a data directory and brings it to the present format, or makes a new one. It does not change one that it refuses.
func prepare(dir string) error {
	text, err := os.ReadFile(filepath.Join(dir, formatFile))
	if errors.Is(err, fs.ErrNotExist) {
		return create(dir)
	} else if err != nil {
		return fmt.Errorf("cannot be read: %w", err)
	}
	digits, ours := strings.CutPrefix(strings.TrimSpace(string(text)), formatMagic)
	version, err := strconv.Atoi(digits)
	switch {
	case !ours || err != nil || version < 1:
		return damaged(formatFile, errors.New("it does not name a format"))
	case version > FormatVersion:
		return fmt.Errorf("has format %d, and this kmst reads format %d; use a newer kmst", version, FormatVersion)
	}
	if err := verify(dir); err != nil || version == FormatVersion {
		return err
	}
	if err := migrate(dir); err != nil {
		return fmt.Errorf("cannot be brought to format %d: %w", FormatVersion, err)
	}
	return nil
}

// migrate takes a directory of an earlier format, which is one of the present format in all but name.
// From format 2 on, the store may hold a graph whose index is unfinished, and an older kmst would miss its
// edges. From format 3 on, a commit may have the answers of several clients, which an older kmst would lose.
func migrate(dir string) error {
	if err := writeDraft(dir); err != nil {
		return err
	}
	return adoptDraft(dir)
}

func writeDraft(dir string) error {
	draft := filepath.Join(dir, draftFile)
	if err := os.WriteFile(draft, fmt.Appendf(nil, "%s%d\n", formatMagic, FormatVersion), 0o600); err != nil {
		return err
	}
	return errors.Join(durable.Sync(draft), durable.Sync(dir))
}

func adoptDraft(dir string) error {
	if err := os.Rename(filepath.Join(dir, draftFile), filepath.Join(dir, formatFile)); err != nil {
		return err
	}
	return durable.Sync(dir)
}

func damaged(entry string, cause error) error {
	return fmt.Errorf("is damaged, and was left untouched: %s: %w", entry, cause)
}

func exists(dir, entry string) bool {
	_, err := os.Lstat(filepath.Join(dir, entry))
	return err == nil
}

func create(dir string) error {
	for _, entry := range []string{logFile, snapshotsDir, storeDir} {
		if exists(dir, entry) && !exists(dir, draftFile) {
			return damaged(formatFile, fmt.Errorf("it is missing, though %s is there", entry))
		}
	}
	if err := fill(dir); err != nil {
		return fmt.Errorf("cannot be made: %w", err)
	}
	return nil
}

func fill(dir string) error {
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	if err := errors.Join(writeDraft(dir), durable.Sync(filepath.Dir(filepath.Clean(dir)))); err != nil {
		return err
	}
	if exists(dir, formatFile) { // another node has made it meanwhile
		return errInUse
	}
	// A log from an unfinished first start holds nothing yet, and may be half written.
	if err := os.Remove(filepath.Join(dir, logFile)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	db, err := openBolt(dir, false)
	if err != nil {
		return err
	}
	defer db.Close()
	if err := db.Set(idKey, []byte(rand.Text())); err != nil {
		return err
	}
	return adoptDraft(dir)
}

// removeUnfinishedSnapshots frees what a crash has left, which Raft would keep for good.
func removeUnfinishedSnapshots(dir string) error {
	entries, err := os.ReadDir(filepath.Join(dir, snapshotsDir))
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), ".tmp") {
			err = errors.Join(err, os.RemoveAll(filepath.Join(dir, snapshotsDir, entry.Name())))
		}
	}
	return err
}
