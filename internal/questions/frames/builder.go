package frames

import (
	"math"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/model"
)

// Builder gathers samples in any order, and makes a [Table] of them. The zero value is not ready for use.
// Once a call has returned an error, the builder is as it was before that call.
type Builder struct {
	width int
	// raised says that some position has a third coordinate other than zero.
	raised bool

	names []string
	index map[string]int32 // of names

	// Until Table is called, a,b and b,a are two links.
	links     []Link
	linkIndex map[Link]int32

	// follower[s] is the subject that came after s last time. Files list their subjects
	// in much the same order at each time, so this spares nearly every search of a map.
	follower []int32
	last     int32

	counts []int32 // of each subject's samples
	blocks []block
	rows   int
}

// block is a run of samples in order of arrival. Blocks spare the copying that one growing slice would need.
type block struct {
	subjects []int32
	numbers  []float64 // for each sample, its time and then its values
}

const (
	firstBlockRows = 256
	mostBlockRows  = 1 << 16
)

// NewBuilder returns a builder of a series if width is 1, and of a track if it is 2 or 3.
func NewBuilder(width int) *Builder {
	return &Builder{width: width, index: map[string]int32{}, linkIndex: map[Link]int32{}}
}

// Rows returns the number of samples so far.
func (b *Builder) Rows() int { return b.rows }

// AddPosition adds a sample of an object to a track. Coordinates beyond the builder's width are ignored.
func (b *Builder) AddPosition(name string, t float64, position exact.Point) error {
	values := position[:b.width]
	if err := b.check(t, values); err != nil {
		return err
	}
	object, guessed := b.guess()
	if !guessed || b.names[object] != name {
		if err := model.CheckName(name); err != nil {
			return err
		}
		object = b.number(name)
	}
	b.add(object, t, values)
	b.raised = b.raised || position[2] != 0
	return nil
}

// AddCost adds a sample of a link to a series.
func (b *Builder) AddCost(name model.Name, t, cost float64) error {
	values := []float64{cost}
	if err := b.check(t, values); err != nil {
		return err
	}
	link, guessed := b.guess()
	if !guessed || !b.isNamed(b.links[link], name) {
		ends, err := b.resolve(name)
		if err != nil {
			return err
		}
		var known bool
		link, known = b.linkIndex[ends]
		if !known {
			link = b.newLink(ends)
			b.linkIndex[b.links[link]] = link
		}
	}
	b.add(link, t, values)
	return nil
}

// AddRow adds a row of a wide table to a series: a link with a cost at each of some times. It is parallel to
// any earlier link with its ends, unless the two agree. A row without costs adds nothing.
func (b *Builder) AddRow(name model.Name, times, costs []float64) error {
	if len(times) == 0 {
		return nil
	}
	for i, t := range times {
		if err := b.check(t, costs[i:i+1]); err != nil {
			return err
		}
	}
	ends, err := b.resolve(name)
	if err != nil {
		return err
	}
	link := b.newLink(ends)
	for i, t := range times {
		b.add(link, t, costs[i:i+1])
	}
	return nil
}

// mostRows leaves room below the greatest int32 for a wide row.
const mostRows = 2_000_000_000

func (b *Builder) check(t float64, values []float64) error {
	// The difference of a number from itself is zero if it is finite, and NaN if not.
	residue := t - t
	for _, v := range values {
		residue += v - v
	}
	switch {
	case math.IsNaN(residue):
		return model.Invalidf("a sample's time and values must be finite numbers")
	case b.rows >= mostRows:
		return model.Invalidf("a table may have at most %d samples", mostRows)
	}
	return nil
}

// guess returns the subject that the next sample is likely to be of.
func (b *Builder) guess() (subject int32, ok bool) {
	if len(b.follower) == 0 {
		return 0, false
	}
	return b.follower[b.last], true
}

func (b *Builder) isNamed(l Link, name model.Name) bool {
	return b.names[l.U] == name.U && b.names[l.V] == name.V && l.Key == name.Key
}

func (b *Builder) resolve(name model.Name) (Link, error) {
	for _, end := range [...]string{name.U, name.V} {
		if err := model.CheckName(end); err != nil {
			return Link{}, err
		}
	}
	if name.Key != "" {
		if err := model.CheckName(name.Key); err != nil {
			return Link{}, err
		}
	}
	return Link{b.number(name.U), b.number(name.V), name.Key}, nil
}

// number returns the index of a name, which it adds if it is new.
func (b *Builder) number(name string) int32 {
	i, known := b.index[name]
	if !known {
		// The name may be part of a large block of text, which must not be kept alive.
		name = strings.Clone(name)
		i = int32(len(b.names))
		b.names = append(b.names, name)
		b.index[name] = i
	}
	return i
}

func (b *Builder) newLink(l Link) int32 {
	l.Key = strings.Clone(l.Key)
	b.links = append(b.links, l)
	return int32(len(b.links) - 1)
}

// add stores a sample of a subject that is known, or else is the next in order.
func (b *Builder) add(subject int32, t float64, values []float64) {
	if int(subject) == len(b.counts) {
		b.counts = append(b.counts, 0)
		b.follower = append(b.follower, subject)
	}
	b.follower[b.last] = subject
	b.last = subject
	b.counts[subject]++

	if len(b.blocks) == 0 || b.blocks[len(b.blocks)-1].isFull() {
		rows := min(max(b.rows, firstBlockRows), mostBlockRows)
		b.blocks = append(b.blocks, block{make([]int32, 0, rows), make([]float64, 0, rows*(1+b.width))})
	}
	open := &b.blocks[len(b.blocks)-1]
	open.subjects = append(open.subjects, subject)
	// Adding zero turns −0 into 0, so that equal times print alike.
	open.numbers = append(open.numbers, t+0)
	open.numbers = append(open.numbers, values...)
	b.rows++
}

func (k *block) isFull() bool { return len(k.subjects) == cap(k.subjects) }

// Table sorts the samples and settles their repeats. A track whose third coordinates are all
// zero becomes one in the plane. The builder must not be used again.
func (b *Builder) Table(description Description) *Table {
	t := &Table{Names: b.names, Links: b.links, Width: b.width, Description: description}
	if !b.raised && !description.Globe {
		t.Width = min(t.Width, 2)
	}
	t.starts = make([]int32, len(b.counts)+1)
	for s, count := range b.counts {
		t.starts[s+1] = t.starts[s] + count
	}
	t.times, t.values = make([]float64, b.rows), make([]float64, b.rows*t.Width)
	next := slices.Clone(t.starts) // the place of each subject's next sample
	for _, k := range b.blocks {
		numbers := k.numbers
		for _, subject := range k.subjects {
			row := int(next[subject])
			next[subject]++
			t.times[row] = numbers[0]
			for i := range t.Width {
				t.values[row*t.Width+i] = numbers[1+i]
			}
			numbers = numbers[1+b.width:]
		}
	}
	*b = Builder{}
	t.keepFirstSamples()
	if !t.IsTrack() {
		t.joinAgreeingLinks()
	}
	return t
}
