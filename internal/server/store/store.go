package store

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"os"
	"slices"
	"sync"

	"github.com/cockroachdb/pebble/v2"
	"google.golang.org/protobuf/proto"
)

// Store holds the graphs as they are after the log entry numbered applied. It is safe
// for concurrent use, except that Apply and Restore must not overlap.
type Store struct {
	db      *pebble.DB
	applied uint64
	partial bool // a Restore was cut off

	mu      sync.Mutex
	graphs  map[string]*Graph // by id; an entry is replaced, never changed
	changed chan struct{}
	// indexings has the unfinished ones by the graph's number. One that is taken out writes no more.
	indexings    map[uint64]*indexing
	indexFailure error // fails the next Apply
	indexers     sync.WaitGroup
}

// Two memtables are charged to the cache, which must have room for the indexes besides.
const memTableBytes = 16 << 20

// options leaves out Pebble's own log: Raft's serves, and replays whatever came after the last flush.
func options(log *slog.Logger) *pebble.Options {
	o := &pebble.Options{
		DisableWAL: true, CacheSize: 2*memTableBytes + 8<<20, MemTableSize: memTableBytes, L0StopWritesThreshold: 1000,
		FormatMajorVersion: pebble.FormatColumnarBlocks, Logger: logger{log.With("part", "pebble")},
	}
	o.ApplyCompressionSettings(func() pebble.DBCompressionSettings { return pebble.DBCompressionNone })
	return o
}

type logger struct{ *slog.Logger }

func (l logger) Infof(format string, args ...any)  { l.Debug(fmt.Sprintf(format, args...)) }
func (l logger) Errorf(format string, args ...any) { l.Error(fmt.Sprintf(format, args...)) }

func (l logger) Fatalf(format string, args ...any) {
	l.Errorf(format, args...)
	os.Exit(1) // Pebble cannot go on, and the Raft log has everything.
}

// Open opens the store in a directory, or makes one.
func Open(dir string, log *slog.Logger) (*Store, error) {
	return open(dir, options(log))
}

func open(dir string, o *pebble.Options) (*Store, error) {
	db, err := pebble.Open(dir, o)
	if err != nil {
		return nil, err
	}
	s := &Store{db: db, changed: make(chan struct{}), indexings: map[uint64]*indexing{}}
	err = s.readCatalogue()
	if err == nil {
		err = s.resumeIndexing()
	}
	if err != nil {
		return nil, errors.Join(err, s.Close())
	}
	return s, nil
}

// ErrAhead shows that the log has lost entries, whose successors the store would skip.
var ErrAhead = errors.New("the store is ahead of the log")

// Verify reads all of a store, which checks its checksums, and changes nothing.
// The store must not be ahead of the last entry in the log.
func Verify(dir string, last uint64) error {
	o := options(slog.New(slog.DiscardHandler))
	o.ReadOnly, o.ErrorIfNotExists = true, true
	o.EventListener = &pebble.EventListener{DataCorruption: func(pebble.DataCorruptionInfo) {}} // By default, Pebble would exit.
	db, err := pebble.Open(dir, o)
	if err != nil {
		return err
	}
	return errors.Join(each(db, nil, nil, func(key, value []byte) error {
		if key[0] == appliedKey && binary.BigEndian.Uint64(value) > last {
			return fmt.Errorf("%w: it has entry %d, and the log ends at %d", ErrAhead, binary.BigEndian.Uint64(value), last)
		}
		return nil
	}), db.Close())
}

func each(reader pebble.Reader, from, to []byte, visit func(key, value []byte) error) error {
	it, err := reader.NewIter(&pebble.IterOptions{LowerBound: from, UpperBound: to})
	if err != nil {
		return err
	}
	for ok := it.First(); ok && err == nil; ok = it.Next() {
		var value []byte
		value, err = it.ValueAndErr()
		if err == nil {
			err = visit(it.Key(), value)
		}
	}
	return cmp.Or(err, it.Close())
}

// get returns a copy of a key's value.
func get(reader pebble.Reader, key []byte) (value []byte, found bool, err error) {
	value, closer, err := reader.Get(key)
	if errors.Is(err, pebble.ErrNotFound) {
		return nil, false, nil
	} else if err != nil {
		return nil, false, err
	}
	defer closer.Close()
	return slices.Clone(value), true, nil
}

func readGraphs(reader pebble.Reader) (map[string]*Graph, error) {
	graphs := map[string]*Graph{}
	return graphs, each(reader, []byte{graphKey}, []byte{graphKey + 1}, func(key, value []byte) error {
		g := new(Graph)
		graphs[string(key[1:])] = g
		return proto.Unmarshal(value, g)
	})
}

func (s *Store) readCatalogue() error {
	graphs, err := readGraphs(s.db)
	s.publish(func() { s.graphs = graphs })
	return errors.Join(err, each(s.db, []byte{appliedKey}, []byte{appliedKey + 1}, func(_, value []byte) error {
		s.applied = binary.BigEndian.Uint64(value)
		return nil
	}))
}

// publish changes the catalogue and wakes those who wait for that.
func (s *Store) publish(change func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change()
	close(s.changed)
	s.changed = make(chan struct{})
}

// Close frees the store. No view may be in use.
func (s *Store) Close() error {
	s.abandonIndexing()
	s.indexers.Wait()
	return s.db.Close()
}

// Applied is the index of the last entry applied. Only the caller of Apply may ask.
func (s *Store) Applied() uint64 { return s.applied }

// Size is the space that the store takes on disk.
func (s *Store) Size() int64 { return int64(s.db.Metrics().DiskSpaceUsage()) }

// Changed returns a channel that is closed at the next change of any graph.
func (s *Store) Changed() <-chan struct{} {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.changed
}

// Graph returns the entry with an id, or nil. Nobody may change it.
func (s *Store) Graph(id string) *Graph {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.graphs[id]
}

// Named returns the entry of the ready graph with a name, or nil.
func (s *Store) Named(name string) *Graph {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, g := range s.graphs {
		if g.Listed() && g.Name == name {
			return g
		}
	}
	return nil
}

// Graphs returns all entries, by name.
func (s *Store) Graphs() []*Graph {
	s.mu.Lock()
	defer s.mu.Unlock()
	return byName(s.graphs)
}

func byName(graphs map[string]*Graph) []*Graph {
	return slices.SortedFunc(maps.Values(graphs), func(a, b *Graph) int { return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.Id, b.Id)) })
}

// Listed reports whether the graph is whole and has a name. The others are on lease.
func (g *Graph) Listed() bool { return g.GetReady() && g.Name != "" }

// Label is the graph's name, or its id if it has none.
func (g *Graph) Label() string { return cmp.Or(g.Name, g.Id) }

// View returns a view of a graph.
func (s *Store) View(g *Graph) *View {
	v := newView(s.db, g)
	v.indexing = s.indexingOf(g)
	return v
}
