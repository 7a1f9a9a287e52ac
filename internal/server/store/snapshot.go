package store

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"maps"
	"math"
	"slices"

	"github.com/cockroachdb/pebble/v2"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// Work that is not bounded is written in batches of about this size.
const spillBytes = 2 << 20

// Snapshot is the store as of one moment.
type Snapshot struct {
	db       *pebble.DB
	snapshot *pebble.Snapshot
}

// Snapshot does not hold up writes. The result must be closed.
func (s *Store) Snapshot() *Snapshot { return &Snapshot{s.db, s.db.NewSnapshot()} }

// Close lets the store forget that moment.
func (s *Snapshot) Close() { _ = s.snapshot.Close() }

// View returns a view of a graph as of that moment. It can find edges by their ends only if the graph had its index by then.
func (s *Snapshot) View(g *Graph) *View { return newView(s.snapshot, g) }

// Save writes every key and value, each after its length, and then an empty key.
// The first is the index of the last entry applied. Since the log up to there may
// then go, it first makes the store itself durable.
func (s *Snapshot) Save(w io.Writer) error {
	if err := s.db.Flush(); err != nil {
		return err
	}
	out := bufio.NewWriterSize(w, 1<<20)
	write := func(key, value []byte) (err error) {
		for _, field := range [2][]byte{key, value} {
			_, _ = out.Write(binary.AppendUvarint(out.AvailableBuffer(), uint64(len(field))))
			_, err = out.Write(field) // A buffered writer repeats its first error.
		}
		return err
	}
	if err := s.eachIndexed(write); err != nil {
		return err
	}
	_ = write(nil, nil)
	return out.Flush()
}

// eachIndexed visits the keys that the store would have if all its indexing were done.
// So a snapshot is the same on every node, and suits one of data format 1.
func (s *Snapshot) eachIndexed(visit func(key, value []byte) error) error {
	graphs, err := readGraphs(s.snapshot)
	if err != nil {
		return err
	}
	var from []byte
	for _, g := range slices.SortedFunc(maps.Values(graphs), func(a, b *Graph) int { return cmp.Compare(a.Number, b.Number) }) {
		_, pending, err := get(s.snapshot, unindexed.prefix(g.Number))
		if err != nil {
			return err
		} else if !pending {
			continue
		}
		if err := each(s.snapshot, from, unindexed.prefix(g.Number), visit); err != nil {
			return err
		}
		if err := writeIndex(s.snapshot, g, visit); err != nil {
			return err
		}
		from = (endPages + 1).prefix(g.Number)
	}
	return each(s.snapshot, from, nil, visit)
}

var errNoSnapshot = errors.New("not a snapshot of a store, or a damaged one")

type entryReader struct {
	in     *bufio.Reader
	fields [2][]byte
}

func (r *entryReader) next() (key, value []byte, err error) {
	for i := range r.fields {
		length, err := binary.ReadUvarint(r.in)
		if err == nil {
			if length > math.MaxInt32 {
				return nil, nil, errNoSnapshot
			}
			r.fields[i], err = r.read(r.fields[i][:0], int(length))
		}
		if errors.Is(err, io.EOF) { // only the empty key is the end
			return nil, nil, io.ErrUnexpectedEOF
		} else if err != nil {
			return nil, nil, err
		}
	}
	return r.fields[0], r.fields[1], nil
}

// read grows the field as its bytes arrive, so that a damaged length claims no memory.
func (r *entryReader) read(field []byte, length int) (_ []byte, err error) {
	for len(field) < length && err == nil {
		have, more := len(field), min(length-len(field), 1<<20)
		field = flat.Roomy(field, more)[:have+more]
		_, err = io.ReadFull(r.in, field[have:])
	}
	return field, err
}

// follows reports whether Save could have written an entry after a key. A key
// outside these bounds would be misread, or outlast the next Restore.
func follows(before, key, value []byte) bool {
	return bytes.Compare(before, key) < 0 && key[0] > appliedKey && key[0] < 0xff &&
		(key[0] != graphKey || proto.Unmarshal(value, new(Graph)) == nil)
}

// SavedApplied returns the index of the last entry applied in what Save wrote.
func SavedApplied(r io.Reader) (uint64, error) {
	return (&entryReader{in: bufio.NewReader(r)}).applied()
}

func (r *entryReader) applied() (uint64, error) {
	key, value, err := r.next()
	if err != nil || len(key) == 0 {
		return 0, err
	}
	if string(key) != string(appliedKey) || len(value) != 8 || binary.BigEndian.Uint64(value) == 0 {
		return 0, errNoSnapshot
	}
	return binary.BigEndian.Uint64(value), nil
}

// Restore replaces everything by what Save wrote. If it is cut off, the store
// is left with nothing applied, and so is restored again at the next start. Until
// then Apply fails.
func (s *Store) Restore(r io.Reader) error {
	entries := &entryReader{in: bufio.NewReaderSize(r, 1<<20)}
	applied, err := entries.applied()
	if err != nil {
		return err
	}
	s.abandonIndexing()
	c := &change{Store: s, batch: s.db.NewBatch()}
	defer func() { c.batch.Close() }()
	_ = c.batch.DeleteRange([]byte{0}, []byte{0xff}, nil)
	if err := c.spill(); err != nil {
		return err
	}
	s.applied, s.partial = 0, true
	s.publish(func() { s.graphs = map[string]*Graph{} })
	for before := []byte{appliedKey}; applied > 0; {
		key, value, err := entries.next()
		if err != nil {
			return err
		}
		if len(key) == 0 {
			c.set([]byte{appliedKey}, binary.BigEndian.AppendUint64(nil, applied))
			break
		}
		if !follows(before, key, value) {
			return errNoSnapshot
		}
		before = append(before[:0], key...)
		c.set(key, value)
		if c.batch.Len() >= spillBytes {
			if err := c.spill(); err != nil {
				return err
			}
		}
	}
	if err := c.spill(); err != nil {
		return err
	}
	s.partial = false
	return s.readCatalogue()
}

// spill writes out the batch so far.
func (c *change) spill() error {
	err := c.batch.Commit(pebble.NoSync)
	c.batch.Close()
	c.batch = c.db.NewBatch()
	return err
}
