package store

import (
	"encoding/binary"
	"fmt"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/wire"
)

// One commit forgets so many pages of events at most. It adds just one, so later commits catch up.
const mostForgottenPages = 4096

// record keeps a commit's events for watchers, and forgets the oldest beyond the history.
func (c *change) record(g *Graph, m *Commit) error {
	if m.Events == 0 {
		return nil
	}
	page := append(binary.AppendUvarint(nil, g.Sequence+1), m.Answer.Response...)
	g.Sequence, g.History = g.Sequence+uint64(m.Events), g.History+uint64(len(page))
	c.set(eventPages.key(g.Number, g.Sequence), page)
	if g.History <= m.History {
		return nil
	}
	view := c.View(g) // it does not see the new page, which is kept whatever its size
	defer view.Release()
	pages := 0
	return view.scan(eventPages, eventPages.key(g.Number, g.Forgotten+1), func(key, page []byte) (bool, error) {
		c.delete(key)
		g.Forgotten, g.History = keyNumber(key), g.History-uint64(len(page))
		pages++
		return g.History > m.History && pages < mostForgottenPages, nil
	})
}

// Events returns some events, starting at a number. It returns none if that has yet to come.
func (v *View) Events(from uint64) (events []*wire.Record, err error) {
	const enough = 4096
	bytes := 0
	err = v.scan(eventPages, eventPages.key(v.number, from), func(_, page []byte) (bool, error) {
		first, page := readNumber(page)
		next := from + uint64(len(events))
		if first > next {
			return false, fmt.Errorf("%w: number %d was asked for, and the oldest is %d", model.ErrTooOld, next, first)
		}
		var response wire.ApplyResponse
		if err := proto.Unmarshal(page, &response); err != nil {
			return false, err
		}
		records := slices.DeleteFunc(response.Records, func(r *wire.Record) bool { r.Op = 0; return !r.Event() })
		events = append(events, records[next-first:]...)
		bytes += len(page)
		return len(events) < enough && bytes < wire.MessageBytes, nil
	})
	return events, err
}
