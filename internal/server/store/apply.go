package store

import (
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/cockroachdb/pebble/v2"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
)

// ErrStale refuses a commit that was computed from a past version of its graph.
var ErrStale = errors.New("the graph has changed meanwhile")

// change is the writes of one log entry. Setting a key in a batch without an
// index cannot fail, and nor can encoding the store's own messages.
type change struct {
	*Store
	index   uint64
	batch   *pebble.Batch
	entries map[string]*Graph // nil for one that is dropped
	loaded  *Graph            // the graph whose load this entry completes, if any
	refusal error
}

func (c *change) set(key, value []byte) { _ = c.batch.Set(key, value, nil) }
func (c *change) delete(key []byte)     { _ = c.batch.Delete(key, nil) }

func (c *change) setMessage(key []byte, m proto.Message) {
	value, _ := proto.Marshal(m)
	c.set(key, value)
}

func (c *change) save(g *Graph) {
	c.entries[g.Id] = g
	c.setMessage(append([]byte{graphKey}, g.Id...), g)
}

// Apply carries out an entry of the log, unless it has been already. A refusal is
// the same on every node. A failure is this node's, which must then stop.
func (s *Store) Apply(index uint64, command *Command) (refusal, failure error) {
	if s.partial { // Raft may go on from where the store was before
		return nil, fmt.Errorf("log entry %d follows a snapshot that was not restored in full", index)
	}
	if index <= s.applied {
		return nil, nil
	}
	c := &change{Store: s, index: index, batch: s.db.NewBatch(), entries: map[string]*Graph{}}
	defer func() { c.batch.Close() }()
	switch k := command.Kind.(type) {
	case *Command_Load:
		failure = c.load(command)
	case *Command_Commit:
		failure = c.commit(k.Commit)
	case *Command_Piece:
		c.storePiece(k.Piece)
	case *Command_Settle:
		failure = c.settle(k.Settle)
	case *Command_Drop:
		failure = c.dropOrChore(command)
	case *Command_Expire:
		failure = c.expire(k.Expire)
	default:
		failure = fmt.Errorf("log entry %d is of an unknown kind; this node needs a newer kmst", index)
	}
	if failure != nil {
		return nil, failure
	}
	c.set([]byte{appliedKey}, binary.BigEndian.AppendUint64(nil, index))
	// Whoever has read these writes will then find the catalogue changed too.
	s.publish(func() { failure = c.write() })
	return c.refusal, failure
}

// write commits the batch and updates the catalogue. The caller holds mu.
func (c *change) write() error {
	if c.indexFailure != nil {
		return c.indexFailure
	}
	if err := c.batch.Commit(pebble.NoSync); err != nil {
		return err
	}
	c.applied = c.index
	for id, g := range c.entries {
		if g != nil {
			c.graphs[id] = g
			continue
		}
		delete(c.indexings, c.graphs[id].GetNumber())
		delete(c.graphs, id)
	}
	if c.loaded != nil {
		c.startIndexing(c.loaded)
	}
	return nil
}

// dropOrChore passes over a chore of a later kmst, as an earlier one does over these.
func (c *change) dropOrChore(command *Command) error {
	switch chore := command.Chore.(type) {
	case *Command_Forget:
		return c.forget(chore.Forget)
	case *Command_Build:
		c.noteBuild(chore.Build)
	}
	if g := c.Graph(command.GetDrop()); g != nil {
		c.drop(g)
	}
	return nil
}

func (c *change) drop(g *Graph) {
	c.entries[g.Id] = nil
	c.delete(append([]byte{graphKey}, g.Id...))
	_ = c.batch.DeleteRange(dataPrefix(g.Number), dataPrefix(g.Number+1), nil)
}

// The kinds of change to an edge.
const (
	reweighed = iota
	added
	removed
)

// NewCommit returns the part of a commit that changes the graph.
func NewCommit(g *Graph, changes graph.Changes, p graph.Progress, vertices int) *Commit {
	c := &Commit{Id: g.Id, Version: g.Version, Progress: &Progress{
		Now: p.Now, LastAge: p.LastAge, Vertices: uint32(vertices), Edges: uint32(p.Edges), Swaps: uint64(p.Swaps),
	}}
	for _, v := range changes.Vertices {
		c.VertexNumbers = append(c.VertexNumbers, v.Number)
		c.VertexNames = append(c.VertexNames, v.Name)
	}
	c.Edges = make([]byte, 0, 32*len(changes.Edges))
	for _, e := range changes.Edges {
		kind := byte(reweighed)
		if e.Added {
			kind = added
		} else if e.Removed {
			kind = removed
		}
		c.Edges = appendRow(binary.AppendUvarint(append(c.Edges, kind), e.Age), e.Row)
	}
	return c
}

// Model returns the progress as a graph takes it.
func (p *Progress) Model() graph.Progress {
	return graph.Progress{Now: p.Now, LastAge: p.LastAge, Edges: int(p.Edges), Swaps: int(p.Swaps)}
}

// takesCommit reports whether a commit was computed from the graph as it now is.
func (g *Graph) takesCommit(m *Commit) bool {
	return g.GetReady() && !g.Sealed && g.Version == m.Version
}

func (c *change) commit(m *Commit) error {
	g := proto.CloneOf(c.Graph(m.Id))
	if !g.takesCommit(m) {
		c.refusal = ErrStale
		return nil
	}
	g.Version++
	c.edit(g, m)
	return c.conclude(g, m)
}

// edit writes a commit's vertices and edges.
func (c *change) edit(g *Graph, m *Commit) {
	for i, n := range m.VertexNumbers {
		c.set(vertexEdits.key(g.Number, uint64(n)), []byte(m.VertexNames[i]))
	}
	for rest := m.Edges; len(rest) > 0; {
		var r model.Row
		kind, encoded, after := readEdit(&r, rest)
		c.editEdge(g, kind, r, encoded)
		rest = after
	}
}

// readEdit reads the first of a commit's changes to edges into r. It also returns the row as it is encoded.
func readEdit(r *model.Row, edits []byte) (kind byte, encoded, rest []byte) {
	age, encoded := readNumber(edits[1:])
	rest = readRow(r, encoded, age)
	return edits[0], encoded[:len(encoded)-len(rest)], rest
}

// conclude writes all of a commit but its edits.
func (c *change) conclude(g *Graph, m *Commit) error {
	g.Progress, g.NameBytes, g.Epoch = m.Progress, m.NameBytes, m.Epoch
	c.clearPieces(g)
	if m.Client != "" {
		c.setMessage(append(answers.prefix(g.Number), m.Client...), m.Answer)
	}
	var replies Replies
	if err := proto.Unmarshal(m.Replies, &replies); err != nil {
		return err
	}
	for i, client := range replies.Clients {
		c.setMessage(append(answers.prefix(g.Number), client...), replies.Answers[i])
	}
	err := c.record(g, m)
	c.save(g)
	return err
}

func (c *change) editEdge(g *Graph, kind byte, r model.Row, encoded []byte) {
	switch key := rowEdits.key(g.Number, r.Age); {
	case kind == removed && r.Age <= g.Loaded:
		c.set(key, nil)
	case kind == removed:
		c.delete(key)
		for _, e := range endsOf(r) {
			c.delete(e.key(endEdits, g.Number))
		}
	case kind == added:
		for _, e := range endsOf(r) {
			c.set(e.key(endEdits, g.Number), nil)
		}
		fallthrough
	default:
		c.set(key, encoded)
	}
}

// Essential reports whether the command is let into a full disk. It frees space, or makes a sealed graph readable.
func (c *Command) Essential() bool { return c.GetDrop() != "" || c.GetSettle() != "" }
