package store

import (
	"cmp"
	"math"

	"github.com/cockroachdb/pebble/v2"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/model"
)

// View reads one graph. It is not safe for concurrent use, and does not see
// what is written after a read until it has been released.
type View struct {
	reader    pebble.Reader
	number    uint64
	loaded    uint64
	vertices  uint32                     // how many the graph had when the view was made
	indexing  *indexing                  // nil if the pages of ends were whole by then
	iterators map[table]*pebble.Iterator // seeking in an open one is much quicker than a Get
}

func newView(reader pebble.Reader, g *Graph) *View {
	return &View{reader: reader, number: g.Number, loaded: g.Loaded, vertices: g.GetProgress().GetVertices(), iterators: map[table]*pebble.Iterator{}}
}

// Release frees what the view holds. It can be used again.
func (v *View) Release() {
	for _, it := range v.iterators {
		_ = it.Close() // The read that met an error has returned it.
	}
	clear(v.iterators)
}

func (v *View) iterator(t table) (*pebble.Iterator, error) {
	if it := v.iterators[t]; it != nil {
		return it, nil
	}
	it, err := v.reader.NewIter(&pebble.IterOptions{LowerBound: t.prefix(v.number), UpperBound: (t + 1).prefix(v.number)})
	if err == nil {
		v.iterators[t] = it
	}
	return it, err
}

// scan visits the entries of a table from a key on, while visit asks for more.
// Scans of one table cannot be nested.
func (v *View) scan(t table, from []byte, visit func(key, value []byte) (more bool, err error)) error {
	it, err := v.iterator(t)
	if err != nil {
		return err
	}
	for ok := it.SeekGE(from); ok; ok = it.Next() {
		value, err := it.ValueAndErr()
		if err != nil {
			return err
		}
		if more, err := visit(it.Key(), value); !more || err != nil {
			return err
		}
	}
	return it.Error()
}

// Vertices lists the names by number. An unused number has "".
func (v *View) Vertices() (names []string, err error) {
	names = make([]string, 0, v.vertices)
	err = v.EachVertex(func(name string) error {
		names = append(flat.Roomy(names, 1), name)
		return nil
	})
	return names, err
}

// EachVertex visits the names by number. An unused number has "".
func (v *View) EachVertex(visit func(name string) error) error {
	edits, err := v.iterator(vertexEdits)
	if err != nil {
		return err
	}
	next, edited := uint64(0), edits.First()
	// take visits the next number, which has the given name unless it has been edited.
	take := func(name string) error {
		if edited && keyNumber(edits.Key()) == next {
			value, err := edits.ValueAndErr()
			if err != nil {
				return err
			}
			name = string(value)
			edited = edits.Next()
		}
		next++
		return visit(name)
	}
	err = v.loadedVertices(0, take)
	for err == nil && edited {
		err = take("")
	}
	return cmp.Or(err, edits.Error())
}

// loadedVertices visits the names that the graph was loaded with, from the first of a page on.
func (v *View) loadedVertices(from uint64, visit func(name string) error) error {
	return v.scan(vertexPages, vertexPages.key(v.number, from), func(_, page []byte) (bool, error) {
		return true, UnpackNames(page, visit)
	})
}

func (v *View) countLoadedVertices() (count uint64, err error) {
	it, err := v.iterator(vertexPages)
	if err != nil {
		return 0, err
	}
	if !it.Last() {
		return 0, it.Error()
	}
	count = keyNumber(it.Key())
	err = v.loadedVertices(count, func(string) error {
		count++
		return nil
	})
	return count, err
}

// loadedRows visits the edges with ages in [from, to) as they were loaded.
func (v *View) loadedRows(from, to uint64, visit func(model.Row) error) error {
	if from >= to || from > v.loaded {
		return nil
	}
	age := from
	return v.scan(rowPages, rowPages.key(v.number, age), func(key, page []byte) (bool, error) {
		page = seekRow(key, page, age)
		for ; len(page) > 0 && age < to; age++ {
			var r model.Row
			page = readRow(&r, page, age)
			if err := visit(r); err != nil {
				return false, err
			}
		}
		return age < to, nil
	})
}

// Rows visits all edges in order of age.
func (v *View) Rows(visit func(model.Row) error) error {
	next := uint64(1)
	err := v.scan(rowEdits, nil, func(key, value []byte) (bool, error) {
		age := keyNumber(key)
		if err := v.loadedRows(next, age, visit); err != nil {
			return false, err
		}
		next = age + 1
		if len(value) == 0 {
			return true, nil
		}
		var r model.Row
		readRow(&r, value, age)
		return true, visit(r)
	})
	if err != nil {
		return err
	}
	return v.loadedRows(next, math.MaxUint64, visit)
}

// seekRow returns the part of a page that starts at the row of an age.
func seekRow(key, page []byte, age uint64) []byte {
	count, page := readNumber(page)
	skip := age - (keyNumber(key) - count + 1)
	if uint64(len(page)) == count*(fixedRow+1) { // No row of the page has a key.
		return page[skip*(fixedRow+1):]
	}
	for range skip {
		_, page = readText(page[fixedRow:])
	}
	return page
}

// Expect does nothing, since a view is no quicker for reading rows together.
func (*View) Expect([]uint64) {}

// Row returns the edge of an age.
func (v *View) Row(age uint64) (r model.Row, found bool, err error) {
	edited := false
	err = v.scan(rowEdits, rowEdits.key(v.number, age), func(key, value []byte) (bool, error) {
		edited = keyNumber(key) == age
		if edited && len(value) > 0 {
			readRow(&r, value, age)
			found = true
		}
		return false, nil
	})
	if edited || err != nil || age > v.loaded {
		return r, found, err
	}
	err = v.scan(rowPages, rowPages.key(v.number, age), func(key, page []byte) (bool, error) {
		readRow(&r, seekRow(key, page, age), age)
		found = true
		return false, nil
	})
	return r, found, err
}

// Answer returns a client's latest answer, or nil.
func (v *View) Answer(client string) (*Answer, error) {
	value, found, err := get(v.reader, append(answers.prefix(v.number), client...))
	if !found {
		return nil, err
	}
	answer := new(Answer)
	return answer, proto.Unmarshal(value, answer)
}
