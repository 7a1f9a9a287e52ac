package spill

import (
	"context"
	"errors"
	"strconv"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/model"
)

// sieve turns unresolved records into tapes of the fresh ones, with their keys.
// Once it has found a clash, the tapes that it returns are not to be used.
type sieve struct {
	ctx    context.Context
	limits limits
	clash  *record // the earliest that has been found, or nil
}

var errTooMany = errors.New("the fresh edges are too many for memory")

// sift returns a tape for each part. It closes each part as soon as it can, to free its disk space.
func (s *sieve) sift(p *partition) ([]*tape, error) {
	var tapes []*tape
	for i := range p.parts {
		fresh, err := s.siftPart(&p.parts[i])
		if err != nil {
			closeAll(tapes)
			return nil, err
		}
		tapes = append(tapes, fresh)
	}
	return tapes, nil
}

// siftPart tries memory first, since the length of a part does not tell how many of its edges are fresh.
func (s *sieve) siftPart(p *part) (*tape, error) {
	defer p.tape.close()
	fresh, err := s.fill(p, s.inMemory)
	if errors.Is(err, errTooMany) {
		return s.fill(p, s.byDividing)
	}
	return fresh, err
}

// fill returns a new tape of the records that resolve finds to be fresh.
func (s *sieve) fill(p *part, resolve func(p *part, keep func(*record) error) error) (*tape, error) {
	fresh := newTape(s.limits.block)
	if err := resolve(p, fresh.add); err != nil {
		fresh.close()
		return nil, err
	}
	return fresh, nil
}

// inMemory fails with errTooMany only once it has met two fresh edges, so that there is something to divide.
func (s *sieve) inMemory(p *part, keep func(*record) error) error {
	resolver, held := graph.NewResolver(), 0
	return p.tape.each(s.ctx, func(r *record) error {
		switch verdict := r.resolve(resolver); {
		case verdict == graph.Clash:
			s.noteClash(*r)
			return nil
		case verdict == graph.Repeat:
			return nil
		case held >= s.limits.memory && p.divisible():
			return errTooMany
		}
		held += r.footprint()
		return keep(r)
	})
}

func (s *sieve) byDividing(p *part, keep func(*record) error) error {
	h := byPair
	if !p.manyPairs {
		h = byIdentity
		keep = rekeying(keep)
	}
	smaller := newPartition(s.limits, h)
	defer smaller.close()
	if err := p.tape.each(s.ctx, smaller.add); err != nil {
		return err
	}
	p.tape.close()
	tapes, err := s.sift(smaller)
	if err != nil {
		return err
	}
	defer closeAll(tapes)
	return merge(s.ctx, tapes, keep)
}

func (s *sieve) noteClash(r record) {
	if s.clash == nil || r.index < s.clash.index {
		s.clash = &r
	}
}

// resolve judges an unresolved record, and gives it its key if it is fresh.
func (r *record) resolve(resolver *graph.Resolver) graph.Verdict {
	key, verdict := resolver.Resolve(model.Row{U: r.u, V: r.v, W: r.w, Slope: r.slope, Key: r.key})
	r.key = key
	return verdict
}

// rekeying passes on the fresh edges of one pair. It gives the keyless ones the keys "", 2, 3, …,
// in place of those that they got in separate parts.
func rekeying(keep func(*record) error) func(*record) error {
	keyless := 0
	return func(r *record) error {
		if r.keyless {
			keyless++
			r.key = ""
			if keyless > 1 {
				r.key = strconv.Itoa(keyless)
			}
		}
		return keep(r)
	}
}
