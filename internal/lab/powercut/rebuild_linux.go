package powercut

import (
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
)

// A disk writes this many bytes wholly or not at all.
const sectorBytes = 512

// rebuild replaces the directory's contents by what has survived a cut: all that is
// durable and, if chance is not nil, a random part of the rest. No process may be using it.
func (d *disk) rebuild(chance *rand.Rand) error {
	if err := d.observe(d.root); err != nil {
		return err
	}
	for name := range d.root.listings[len(d.root.listings)-1] {
		if err := os.RemoveAll(filepath.Join(d.dir, name)); err != nil {
			return err
		}
	}
	return d.root.writeEntries(d.dir, chance)
}

func (n *inode) writeEntries(dir string, chance *rand.Rand) error {
	entries := n.listings[0]
	if chance != nil {
		entries = n.listings[chance.IntN(len(n.listings))]
	}
	// In order, so that a seed makes the same choices again.
	for _, name := range slices.Sorted(maps.Keys(entries)) {
		if err := entries[name].write(filepath.Join(dir, name), chance); err != nil {
			return err
		}
	}
	return nil
}

func (n *inode) write(path string, chance *rand.Rand) error {
	if n.mode.IsDir() {
		if err := os.Mkdir(path, n.mode.Perm()); err != nil {
			return err
		}
		return n.writeEntries(path, chance)
	}
	contents := n.synced
	if chance != nil {
		last, err := os.ReadFile(n.path())
		if err != nil {
			return err
		}
		contents = mix(n.synced, last, chance)
	}
	return os.WriteFile(path, contents, n.mode.Perm())
}

// mix returns a file with none, all or some of the changes since it was synced. Where
// it has grown and the sector was not written, it reads as zeros.
func mix(synced, last []byte, chance *rand.Rand) []byte {
	switch chance.IntN(4) {
	case 0:
		return synced
	case 1:
		return last
	}
	length := len(last)
	if chance.IntN(2) == 0 {
		least, most := min(len(synced), len(last)), max(len(synced), len(last))
		length = least + chance.IntN(most-least+1)
	}
	mixed := make([]byte, length)
	copy(mixed, synced)
	for start := 0; start < min(length, len(last)); start += sectorBytes {
		if chance.IntN(2) == 0 {
			copy(mixed[start:], last[start:min(start+sectorBytes, len(last))])
		}
	}
	return mixed
}
