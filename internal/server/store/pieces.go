package store

import (
	"iter"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
)

// One operation can change millions of edges, as the deletion of a hub does. Such a commit
// would hold up every other graph, so it goes through the log in two runs of small entries.
//
// First its pieces are stored, which changes nothing. The last of them seals the graph: the
// commit is then certain, and the version has risen. Then each settle entry carries out one
// piece. While a graph is sealed its tables are half changed, so nobody may read its
// edges, and it takes no other commit. Any leader can finish the settling.
const (
	// WholeCommitBytes is the size up to which a commit is quick enough as one entry.
	WholeCommitBytes = 4 << 20
	pieceBytes       = 1 << 20
)

// Pieces lists the entries that store the commit and seal its graph. The pieces with
// edits come first, then those of the responses, and last the rest of the commit.
func (m *Commit) Pieces() iter.Seq[*Command] {
	return func(yield func(*Command) bool) {
		parts := slices.Concat(m.vertexParts(), m.edgeParts())
		last := &Commit{Progress: m.Progress, Client: m.Client, Events: m.Events, History: m.History, NameBytes: m.NameBytes, Epoch: m.Epoch}
		if a := m.Answer; a != nil {
			last.Answer = &Answer{Sequence: a.Sequence, Given: a.Given, Digest: a.Digest}
			for response := range slices.Chunk(a.Response, pieceBytes) {
				parts = append(parts, &Commit{Answer: &Answer{Response: response}})
			}
		}
		for replies := range slices.Chunk(m.Replies, pieceBytes) {
			parts = append(parts, &Commit{Replies: replies})
		}
		for i, part := range append(parts, last) {
			part.Id, part.Version = m.Id, m.Version
			if !yield(&Command{Kind: &Command_Piece{&Piece{Index: uint32(i), Last: part == last, Part: part}}}) {
				return
			}
		}
	}
}

func (m *Commit) vertexParts() (parts []*Commit) {
	const keyBytes = 32 // Keys are counted, so that many short names fill a piece too.
	first, bytes := 0, 0
	for i, name := range m.VertexNames {
		bytes += keyBytes + len(name)
		if bytes >= pieceBytes || i == len(m.VertexNames)-1 {
			parts = append(parts, &Commit{VertexNumbers: m.VertexNumbers[first : i+1], VertexNames: m.VertexNames[first : i+1]})
			first = i + 1
			bytes = 0
		}
	}
	return parts
}

func (m *Commit) edgeParts() (parts []*Commit) {
	var r model.Row
	for first, rest := m.Edges, m.Edges; len(rest) > 0; {
		_, _, rest = readEdit(&r, rest)
		if size := len(first) - len(rest); size >= pieceBytes || len(rest) == 0 {
			parts = append(parts, &Commit{Edges: first[:size]})
			first = rest
		}
	}
	return parts
}

// SettleCommand returns the entry that carries out the next piece of a sealed graph.
func SettleCommand(id string) *Command { return &Command{Kind: &Command_Settle{id}} }

// storePiece starts afresh at a first piece, since a leader may have died among the pieces of another commit.
func (c *change) storePiece(p *Piece) {
	g := proto.CloneOf(c.Graph(p.Part.GetId()))
	if !g.takesCommit(p.Part) || p.Index != 0 && p.Index != g.Pieces {
		c.refusal = ErrStale
		return
	}
	if p.Index == 0 {
		c.clearPieces(g)
	}
	c.setMessage(pieces.key(g.Number, uint64(p.Index)), p.Part)
	g.Pieces++
	if p.Last {
		g.Sealed = true
		g.Version++
	}
	c.save(g)
}

func (c *change) clearPieces(g *Graph) {
	if g.Pieces > 0 {
		_ = c.batch.DeleteRange(pieces.prefix(g.Number), (pieces + 1).prefix(g.Number), nil)
	}
	g.Pieces = 0
}

// settle carries out the first piece that is left. If that has no edits, it ends the commit with all the rest.
func (c *change) settle(id string) error {
	g := proto.CloneOf(c.Graph(id))
	if !g.GetSealed() {
		return nil
	}
	view := c.View(g)
	defer view.Release()
	var last *Commit
	var response, replies []byte
	err := view.scan(pieces, nil, func(key, value []byte) (more bool, err error) {
		part := new(Commit)
		if err := proto.Unmarshal(value, part); err != nil {
			return false, err
		}
		if len(part.VertexNumbers) > 0 || len(part.Edges) > 0 {
			c.edit(g, part)
			c.delete(key)
			return false, nil
		}
		last = part
		response = append(response, part.Answer.GetResponse()...)
		replies = append(replies, part.Replies...)
		return true, nil
	})
	if err != nil || last == nil {
		return err
	}
	if last.Answer != nil {
		last.Answer.Response = response
	}
	last.Replies = replies
	g.Sealed = false
	return c.conclude(g, last)
}
