package job

import (
	"math"

	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/engine/kernel"
	"github.com/kinetic-mst/kmst/messages"
)

// union is one graph with the pieces of a series side by side, sharing no vertex. A link that costs a and then b
// is the line a + b·s in it. Its edges are numbered piece by piece, and the age of each is its number plus 1.
type union struct {
	pieces   []unionPiece
	vertices int
	// horizon is a ratio by which all lines have crossed that ever will, or else the greatest float64.
	horizon float64

	// For each edge: its piece, and whether it is in the forest at the ratio that the sweep has reached.
	pieceOf []int32
	linked  []bool
}

type unionPiece struct {
	*motion
	firstEdge, firstVertex int
	clock                  ratioClock
	// moves has those so far. The last of them was at the given ratio.
	moves []move
	ratio float64
}

func newUnion(pieces []*motion) *union {
	u := &union{pieces: make([]unionPiece, len(pieces))}
	greatest, least := 0.0, math.Inf(1)
	for i, m := range pieces {
		u.pieces[i] = unionPiece{motion: m, firstEdge: len(u.pieceOf), firstVertex: u.vertices, clock: newRatioClock(m)}
		u.pieceOf = flat.Extended(u.pieceOf, len(u.pieceOf)+len(m.subjects), int32(i))
		u.vertices += m.vertices
		for e, a := range m.from {
			if size := math.Abs(a); size > greatest {
				greatest = size
			}
			if size := math.Abs(m.to[e]); size < least && size > 0 {
				least = size
			}
		}
	}
	u.linked = make([]bool, len(u.pieceOf))
	// Two lines cross at the difference of their a over that of their b. The first is at most
	// twice the greatest a in size. The second is at least 2⁻⁵³ of the least b that is not zero.
	u.horizon = min(max(greatest/least*0x1p55, 1), math.MaxFloat64)
	return u
}

// sift finds the first forest. It returns the kernel of the whole sweep: the edges
// that may swap, in order of age, with the edges that stay in the forest contracted.
func (u *union) sift() *messages.Edges {
	edges := len(u.linked)
	sieve := kernel.NewSieve(u.vertices, 0, u.horizon, edges, edges+1)
	sieve.Reserve(edges)
	for _, p := range u.pieces {
		for e := range p.subjects {
			if a, b := p.ends[2*e], p.ends[2*e+1]; a != b {
				sieve.Add(int32(p.firstVertex)+a, int32(p.firstVertex)+b, exact.Line{W: p.from[e], Slope: p.to[e], ID: uint64(p.firstEdge+e) + 1})
			}
		}
	}
	var varying *messages.Edges
	sieve.Finish(func(s kernel.Sifted) {
		u.linked[s.ID-1] = s.Linked
		if !s.Varies {
			return
		}
		if varying == nil {
			varying = columns.New(sieve.KernelSize)
		}
		columns.Add(varying, s.Ends[0], s.Ends[1], s.Line)
	})
	return varying
}

// move notes that the edge of some age has entered the forest or left it, at a ratio that is no less than any before.
func (u *union) move(age uint64, ratio float64) {
	edge := int(age - 1)
	p := &u.pieces[u.pieceOf[edge]]
	u.linked[edge] = !u.linked[edge]
	m := move{edge: int32(edge - p.firstEdge), direction: 2*flat.Bit(u.linked[edge]) - 1}
	if ratio == p.ratio {
		m.t = p.moves[len(p.moves)-1].t
	} else {
		m.t = p.clock.time(ratio)
	}
	p.moves, p.ratio = append(flat.Roomy(p.moves, 1), m), ratio
}

// forest lists the edges of a piece that are now in the forest.
func (u *union) forest(piece int) []Edge {
	p := &u.pieces[piece]
	forest := make([]Edge, 0, p.vertices)
	for e, linked := range u.linked[p.firstEdge:][:len(p.subjects)] {
		if linked {
			forest = append(forest, Edge(e))
		}
	}
	return forest
}
