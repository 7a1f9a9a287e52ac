package frames

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"sync"
)

// conflicts counts the samples that were dropped for giving a subject a second, different value at one time.
type conflicts struct {
	count int
	// One of them, for the warning.
	subject string
	t       float64
}

// conflictWarning returns the one warning for all conflicts, or "" if there are none.
func (t *Table) conflictWarning() string {
	c := t.conflicts
	if c.count == 0 {
		return ""
	}
	samples := strconv.Itoa(c.count) + " samples conflict"
	if c.count == 1 {
		samples = "1 sample conflicts"
	}
	if t.Timeless {
		return fmt.Sprintf("%s with an earlier one of the same name, as for %s; the first one counts", samples, c.subject)
	}
	return fmt.Sprintf("%s with an earlier one at the same time, as for %s at %s; the first one counts", samples, c.subject, t.FormatTime(c.t))
}

// keepFirstSamples puts each subject's samples in order of time, and keeps the first to arrive at each time.
func (t *Table) keepFirstSamples() {
	var order []int
	var oldTimes, oldValues []float64
	w, kept := t.Width, 0
	for s := range int32(t.Subjects()) {
		times, values := t.Samples(s)
		inPlace := int(t.starts[s]) == kept
		t.starts[s] = int32(kept)
		if risesStrictly(times) {
			if !inPlace {
				copy(t.times[kept:], times)
				copy(t.values[kept*w:], values)
			}
			kept += len(times)
			continue
		}

		oldTimes, oldValues = append(oldTimes[:0], times...), append(oldValues[:0], values...)
		order = order[:0]
		for i := range oldTimes {
			order = append(order, i)
		}
		slices.SortFunc(order, func(i, j int) int { return cmp.Or(cmp.Compare(oldTimes[i], oldTimes[j]), i-j) })
		dropped := map[[4]float64]bool{} // times with values, so that a conflict that is repeated counts once
		for rank, i := range order {
			value := oldValues[i*w : (i+1)*w]
			switch {
			case rank == 0 || oldTimes[i] != t.times[kept-1]:
				t.times[kept] = oldTimes[i]
				copy(t.values[kept*w:], value)
				kept++
			case !slices.Equal(value, t.values[(kept-1)*w:kept*w]):
				key := [4]float64{oldTimes[i]}
				copy(key[1:], value)
				if !dropped[key] {
					dropped[key] = true
					t.noteConflict(s, oldTimes[i])
				}
			}
		}
	}
	t.starts[t.Subjects()] = int32(kept)
	t.times, t.values = t.times[:kept], t.values[:kept*w]
}

func risesStrictly(times []float64) bool {
	for i := 1; i < len(times); i++ {
		if times[i] <= times[i-1] {
			return false
		}
	}
	return true
}

func (t *Table) noteConflict(subject int32, at float64) {
	if t.conflicts.count == 0 {
		t.conflicts = conflicts{subject: t.quoted(subject), t: at}
	}
	t.conflicts.count++
}

// costs are the samples of one link.
type costs struct{ times, values []float64 }

// agrees reports whether two links have the same cost at every time that they share.
func (c costs) agrees(o costs) bool {
	for i, j := 0, 0; i < len(c.times) && j < len(o.times); {
		switch {
		case c.times[i] < o.times[j]:
			i++
		case c.times[i] > o.times[j]:
			j++
		case c.values[i] != o.values[j]:
			return false
		default:
			i, j = i+1, j+1
		}
	}
	return true
}

// join returns the samples of two links that agree.
func (c costs) join(o costs) costs {
	if slices.Equal(c.times, o.times) {
		return c
	}
	var both costs
	for len(c.times) > 0 || len(o.times) > 0 {
		next := &c
		if len(c.times) == 0 || len(o.times) > 0 && o.times[0] < c.times[0] {
			next = &o
		}
		if len(both.times) == 0 || both.times[len(both.times)-1] < next.times[0] {
			both = costs{append(both.times, next.times[0]), append(both.values, next.values[0])}
		}
		*next = costs{next.times[1:], next.values[1:]}
	}
	return both
}

// sameLink returns the samples of two links together, if they are one link. They must agree, and either one
// has all the times of the other, or they take turns to fill a run of the table's times, as when a file
// writes a link's ends in any order. Two directions that were measured each on its own clock stay apart.
func sameLink(a, b costs, allTimes func() []float64) (both costs, same bool) {
	if !a.agrees(b) {
		return costs{}, false
	}
	both = a.join(b)
	count := len(both.times)
	if count == max(len(a.times), len(b.times)) {
		return both, true
	}
	first, _ := slices.BinarySearch(allTimes(), both.times[0])
	return both, allTimes()[first+count-1] == both.times[count-1]
}

// mostCompared bounds the parallel links with which a row is compared, so that
// a table whose rows all have the same ends does not take quadratic time.
const mostCompared = 1024

// joinAgreeingLinks makes one link of those that have the same ends and key, and agree.
// The others are parallel, and get the keys 2, 3 and so on.
func (t *Table) joinAgreeingLinks() {
	families := make(map[Link][]int32, len(t.Links)) // the links kept, by their undirected name
	var links []Link
	var samples []costs
	allTimes := sync.OnceValue(func() []float64 { return t.distinctTimes(t.period()) })
rows:
	for old, l := range t.Links {
		var mine costs
		mine.times, mine.values = t.Samples(int32(old))
		family := families[l.undirected()]
		for _, kept := range family[:min(len(family), mostCompared)] {
			if both, same := sameLink(samples[kept], mine, allTimes); same {
				samples[kept] = both
				continue rows
			}
		}
		families[l.undirected()] = append(family, int32(len(links)))
		links, samples = append(links, l), append(samples, mine)
	}
	keyParallelLinks(links, families)

	joined := len(links) < len(t.Links)
	t.Links = links
	if joined {
		t.starts, t.times, t.values = t.starts[:1], make([]float64, 0, t.Rows()), make([]float64, 0, t.Rows())
		for _, c := range samples {
			t.times, t.values = append(t.times, c.times...), append(t.values, c.values...)
			t.starts = append(t.starts, int32(len(t.times)))
		}
	}
}

// keyParallelLinks gives each link but the first of a family the next number that its ends do not have as a key.
func keyParallelLinks(links []Link, families map[Link][]int32) {
	lastKey := map[Link]int{} // by ends
	for i, l := range links {
		name := l.undirected()
		if families[name][0] == int32(i) {
			continue
		}
		ends := Link{U: name.U, V: name.V}
		for families[name] != nil {
			lastKey[ends] = max(lastKey[ends], 1) + 1
			name.Key = strconv.Itoa(lastKey[ends])
		}
		links[i].Key = name.Key
	}
}

func (l Link) undirected() Link { return Link{min(l.U, l.V), max(l.U, l.V), l.Key} }
