package euclid

import (
	"context"
	"math"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
)

// boruvka finds the tree at one instant. In each round, every component finds its shortest way out, and all those are joined.
//
// Sites and components are numbered as in the k-d tree. A component is known by its first site.
type boruvka struct {
	space   *kdTree
	motions []exact.Motion
	now     *exact.Instant

	components flat.Sets
	// owner has the component that holds all of each cell, or flat.None.
	owner []int32
	// exits has the shortest way out of each component that this round has seen.
	exits []exit
	// clear has, for each site, a value that exact.Apart of it and any site of another component is sure to reach.
	clear []float64

	// The leaf whose sites are searching: those that may yet find an exit, their bounding box, and the component of them all or flat.None.
	seekers     []int32
	seekersBox  exact.Box
	seekersHome int32
	// No seeker can use a site beyond furthest, and each cell that was passed over as too far is at least passed away.
	furthest, passed float64
}

// exit joins two sites. No pair that is further apart than reach can be shorter.
type exit struct {
	from, to int32
	reach    float64
}

// span returns the tree of some distinct points, in the memory of an earlier one.
func (b *boruvka) span(ctx context.Context, tree []Pair, space *kdTree, motions []exact.Motion, now *exact.Instant) ([]Pair, error) {
	n := len(motions)
	if n < 2 {
		return tree[:0], nil
	}
	tree, err := joinStacks(ctx, flat.Sized(tree, n-1)[:0], motions, now)
	if err != nil {
		return nil, err
	}
	space.build(motions, now)
	b.space, b.motions, b.now = space, motions, now
	b.components, b.clear = flat.Identity(b.components, n), flat.Filled(b.clear, n, 0)
	b.exits, b.owner = flat.Sized(b.exits, n), flat.Sized(b.owner, len(space.cells))
	b.join(tree)
	for len(tree) < n-1 {
		tree, err = b.round(ctx, tree)
		if err != nil {
			return nil, err
		}
	}
	return tree, nil
}

// join makes components of the edges that are known before the first round.
func (b *boruvka) join(known []Pair) {
	if len(known) == 0 {
		return
	}
	siteOf := make([]int32, len(b.space.sites))
	for i, s := range b.space.sites {
		siteOf[s.point] = int32(i)
	}
	for _, p := range known {
		b.components.Join(siteOf[p.U], siteOf[p.V])
	}
}

// round appends the shortest way out of each component.
func (b *boruvka) round(ctx context.Context, tree []Pair) ([]Pair, error) {
	const cellsBetweenChecks = 1024
	b.components.Flatten()
	b.labelCells()
	for i, c := range b.components {
		if int(c) == i {
			b.exits[i] = exit{from: flat.None, reach: math.Inf(1)}
		} else {
			b.exits[i].from = flat.None
		}
	}
	for i := range b.space.cells {
		if i%cellsBetweenChecks == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if leaf := &b.space.cells[i]; leaf.leaf() {
			b.searchFrom(leaf)
		}
	}
	for _, e := range b.exits {
		if e.from != flat.None && b.components.Join(e.from, e.to) {
			tree = append(tree, b.space.pair(e.from, e.to))
		}
	}
	return tree, nil
}

func (b *boruvka) labelCells() {
	for i := len(b.owner) - 1; i >= 0; i-- {
		c := &b.space.cells[i]
		if c.leaf() {
			b.owner[i] = common(b.components[c.from:c.to])
		} else {
			b.owner[i] = common([]int32{b.owner[i+1], b.owner[c.second]})
		}
	}
}

// common returns the one value that a list repeats, or flat.None if it has several.
func common(labels []int32) int32 {
	var differences int32
	for _, label := range labels {
		differences |= label ^ labels[0]
	}
	if differences != 0 {
		return flat.None
	}
	return labels[0]
}

// searchFrom offers each component the shortest way out from its sites in a leaf.
func (b *boruvka) searchFrom(leaf *cell) {
	b.seekers, b.furthest, b.passed = b.seekers[:0], 0, math.Inf(1)
	for i := leaf.from; i < leaf.to; i++ {
		home, at := b.components[i], &b.space.sites[i].at
		if b.clear[i] > b.exits[home].reach {
			continue
		}
		if len(b.seekers) == 0 {
			b.seekersBox, b.seekersHome = exact.Box{Low: *at, High: *at}, home
		} else if home != b.seekersHome {
			b.seekersHome = flat.None
		}
		b.seekers = append(b.seekers, i)
		b.seekersBox.Hold(at)
		b.furthest = max(b.furthest, b.exits[home].reach)
		b.clear[i] = math.Inf(1)
	}
	if len(b.seekers) == 0 {
		return
	}
	b.visit(0, 0)
	for _, i := range b.seekers {
		b.clear[i] = min(b.clear[i], b.passed)
	}
}

// visit searches a cell that is so far from the seekers, nearer half first.
func (b *boruvka) visit(index int32, apart float64) {
	cells := b.space.cells
	switch c := &cells[index]; {
	case b.seekersHome != flat.None && b.owner[index] == b.seekersHome:
	case apart > b.furthest:
		b.passed = min(b.passed, apart)
	case c.leaf():
		b.scan(c, b.owner[index])
	default:
		first, second := index+1, c.second
		toFirst, toSecond := b.seekersBox.Apart(&cells[first].box), b.seekersBox.Apart(&cells[second].box)
		if toSecond < toFirst {
			first, second, toFirst, toSecond = second, first, toSecond, toFirst
		}
		b.visit(first, toFirst)
		b.visit(second, toSecond)
	}
}

// scan tries the sites of a leaf as exits for each seeker.
func (b *boruvka) scan(leaf *cell, owner int32) {
	sites, homes := b.space.sites[leaf.from:leaf.to], b.components[leaf.from:leaf.to]
	b.furthest = 0
	for _, i := range b.seekers {
		home, at := b.components[i], &b.space.sites[i].at
		best := &b.exits[home]
		if home != owner {
			nearest := leaf.box.ApartFrom(at)
			if nearest <= best.reach {
				nearest = b.offerNearest(best, i, leaf.from, sites, homes)
			}
			b.clear[i] = min(b.clear[i], nearest)
		}
		b.furthest = max(b.furthest, best.reach)
	}
}

// offerNearest offers an exit the sites of a leaf that may be the nearest to a seeker, among those of other components.
// It returns how far the nearest is.
func (b *boruvka) offerNearest(best *exit, seeker, first int32, sites []site, homes []int32) float64 {
	// Distances are compared as their bits, which have the same order, so that no branch has to be guessed.
	const beyond = math.MaxUint64
	var distances [leafSize]uint64
	home, at, least := b.components[seeker], &b.space.sites[seeker].at, uint64(beyond)
	for j := range sites {
		distances[j] = math.Float64bits(exact.Apart(at, &sites[j].at)) | -uint64(flat.Bit(homes[j] == home))
		least = min(least, distances[j])
	}
	nearest := math.Float64frombits(least)
	if nearest > best.reach {
		return nearest
	}
	reach := exact.ReachBeyond(nearest, 2*b.space.slack)
	for j, distance := range distances[:len(sites)] {
		if distance <= math.Float64bits(reach) {
			b.offer(best, exit{seeker, first + int32(j), reach})
		}
	}
	return nearest
}

// offer replaces an exit with another if that is shorter.
func (b *boruvka) offer(best *exit, other exit) {
	if best.from != flat.None && b.apart(best) <= other.reach && !b.now.Less(b.separation(&other), b.separation(best)) {
		return
	}
	other.reach = min(other.reach, best.reach)
	*best = other
}

func (b *boruvka) apart(e *exit) float64 {
	return exact.Apart(&b.space.sites[e.from].at, &b.space.sites[e.to].at)
}

func (b *boruvka) separation(e *exit) exact.Separation {
	return separation(b.motions, b.space.pair(e.from, e.to))
}

func separation(motions []exact.Motion, p Pair) exact.Separation {
	return exact.Separation{A: &motions[p.U], B: &motions[p.V], ID: p.age()}
}
