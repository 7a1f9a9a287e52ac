package workload

import (
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"strconv"

	"github.com/kinetic-mst/kmst/internal/model"
)

const (
	// Radios stand at whole coordinates in a square of this side, and move by up to a stride along each axis.
	fieldSide, stride = 1_000_000, 50_000
	// After a move, one in so many of the radio's links is blocked.
	blockedOneIn = 50
	// Their complete graph is within the limit on edges.
	mostRadios = 14_000
)

// Radios is the workload of the square-root method's paper: a link between every
// two radios, which costs their distance, and moves that change those links.
type Radios struct {
	Count int
	Seed  uint64
}

// Check refuses a count that is out of range.
func (r Radios) Check() error {
	if r.Count < 2 || r.Count > mostRadios {
		return fmt.Errorf("--vertices is %d, but must be from 2 to %d", r.Count, mostRadios)
	}
	return nil
}

type field [][2]int64

func (r Radios) field() field {
	random, f := rand.New(rand.NewPCG(r.Seed, graphSequence)), make(field, r.Count)
	for i := range f {
		f[i] = [2]int64{random.Int64N(fieldSide), random.Int64N(fieldSide)}
	}
	return f
}

// link is rounded from the root of a whole number, which is the same on every architecture.
func (f field) link(a, b int) model.Edge {
	x, y := f[a][0]-f[b][0], f[a][1]-f[b][1]
	return model.Edge{Name: model.Name{U: strconv.Itoa(min(a, b)), V: strconv.Itoa(max(a, b))}, W: math.Round(math.Sqrt(float64(x*x + y*y)))}
}

// Graph returns the links before any move.
func (r Radios) Graph() iter.Seq[model.Edge] {
	return func(yield func(model.Edge) bool) {
		f := r.field()
		for a := range f {
			for b := a + 1; b < len(f); b++ {
				if !yield(f.link(a, b)) {
					return
				}
			}
		}
	}
}

// Moves returns the updates of so many moves. In each, one radio takes a step, and
// each of its links is reweighed, blocked or restored. With query, a weight query follows.
func (r Radios) Moves(count int, query bool) iter.Seq[model.Op] {
	return func(yield func(model.Op) bool) {
		f, random, blocked := r.field(), rand.New(rand.NewPCG(r.Seed, updateSequence)), map[model.Name]bool{}
		for range count {
			a := random.IntN(len(f))
			for axis, at := range f[a] {
				f[a][axis] = min(max(at+random.Int64N(2*stride+1)-stride, 0), fieldSide-1)
			}
			for b := range f {
				op, blocks := model.Op{Kind: model.OpSet, Edge: f.link(a, b)}, random.IntN(blockedOneIn) == 0
				switch {
				case a == b || blocks && blocked[op.Name]:
					continue
				case blocks:
					op.Kind, op.W, blocked[op.Name] = model.OpDelete, 0, true
				case blocked[op.Name]:
					op.Kind = model.OpAdd
					delete(blocked, op.Name)
				}
				if !yield(op) {
					return
				}
			}
			if query && !yield(model.Op{Kind: model.OpWeight}) {
				return
			}
		}
	}
}
