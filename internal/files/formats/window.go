package formats

import (
	"container/list"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/model"
)

// window follows the edges of a timestamped list. As in a graph file, a pair that
// comes again with the same weight is the same edge, and with another a parallel one.
type window struct {
	length float64 // 0 if edges last for ever
	// occupied says that the graph has edges of its own, whose names must be left alone.
	occupied bool
	live     map[weighedPair]*list.Element
	unkeyed  map[string]bool // by pair
	byAge    list.List       // of *contact, the one that was seen longest ago first
	pair     []byte
}

type weighedPair struct {
	pair   string
	weight float64
}

// contact is an edge, with the last row that named it.
type contact struct {
	weighedPair
	key  string
	t    float64
	line int
}

func newWindow(length float64, occupied bool) *window {
	return &window{length: length, occupied: occupied, live: map[weighedPair]*list.Element{}, unkeyed: map[string]bool{}}
}

// admit reports whether a row is a new edge, and gives it a key if it needs one.
func (w *window) admit(e *event) bool {
	w.pair = appendPair(w.pair[:0], e.Name)
	id := weighedPair{string(w.pair), e.W}
	if element, ok := w.live[id]; ok {
		if element != nil {
			c := element.Value.(*contact)
			c.t, c.line = e.T, e.line
			w.byAge.MoveToBack(element)
		}
		return false
	}
	if w.occupied || w.unkeyed[id.pair] {
		e.Key = "line" + strconv.Itoa(e.line)
	} else {
		w.unkeyed[id.pair] = true
	}
	if w.live[id] = nil; w.length > 0 {
		w.live[id] = w.byAge.PushBack(&contact{id, e.Key, e.T, e.line})
	}
	return true
}

// expired returns the deletion of the oldest edge, if its time ran out before t.
func (w *window) expired(t float64) (event, bool) {
	oldest := w.byAge.Front()
	if oldest == nil || oldest.Value.(*contact).t+w.length >= t {
		return event{}, false
	}
	c := w.byAge.Remove(oldest).(*contact)
	if delete(w.live, c.weighedPair); c.key == "" {
		delete(w.unkeyed, c.pair)
	}
	u, v, _ := strings.Cut(c.pair, string([]byte{notUTF8}))
	name := model.Name{U: u, V: v, Key: c.key}
	return event{Op: model.Op{Kind: model.OpDelete, Edge: model.Edge{Name: name}, T: c.t + w.length}, line: c.line}, true
}
