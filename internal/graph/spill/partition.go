package spill

import (
	"hash/maphash"
	"strings"
)

// hash chooses the part of an unresolved record.
type hash func(maphash.Seed, record) uint64

// byPair keeps the edges of a pair together.
func byPair(seed maphash.Seed, r record) uint64 { return maphash.Comparable(seed, r.pair()) }

// byIdentity keeps together those edges of one pair that have the same key, and
// those without a key that have the same numbers.
func byIdentity(seed maphash.Seed, r record) uint64 {
	if r.keyless {
		return maphash.Comparable(seed, [2]float64{r.w, r.slope})
	}
	return maphash.String(seed, r.key)
}

// partition deals unresolved records to its parts, so that those with equal hashes share a part.
// Each partition has its own seed, and so splits what another has kept together.
type partition struct {
	parts []part
	hash  hash
	seed  maphash.Seed
}

func newPartition(l limits, h hash) *partition {
	p := &partition{parts: make([]part, l.parts), hash: h, seed: maphash.MakeSeed()}
	for i := range p.parts {
		p.parts[i].tape = newTape(l.block)
	}
	return p
}

func (p *partition) partOf(r *record) *part {
	return &p.parts[p.hash(p.seed, *r)%uint64(len(p.parts))]
}

func (p *partition) add(r *record) error { return p.partOf(r).add(r) }

func (p *partition) close() {
	for _, part := range p.parts {
		part.tape.close()
	}
}

// part is a tape of unresolved records, and what is known of them all.
type part struct {
	tape      *tape
	firstPair pair
	manyPairs bool // some record has another pair than the first
	keyless   bool // some record has no key
	digitKeys bool // some record has a key that is all digits
}

func (p *part) add(r *record) error {
	if p.tape.count == 0 {
		p.firstPair = r.pair()
	}
	p.manyPairs = p.manyPairs || r.pair() != p.firstPair
	p.keyless = p.keyless || r.keyless
	p.digitKeys = p.digitKeys || !r.keyless && strings.TrimLeft(r.key, "0123456789") == ""
	return p.tape.add(r)
}

// divisible reports whether the records can be dealt to parts that are resolved alone.
func (p *part) divisible() bool { return p.manyPairs || !p.keyless || !p.digitKeys }
