package store

import (
	"encoding/binary"
	"fmt"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// One commit forgets so many pages of events at most. It adds just one, so later commits catch up.
const mostForgottenPages = 4096

// record keeps a commit's events for watchers, and forgets the oldest beyond the history.
func (c *change) record(g *Graph, m *Commit) error {
	if m.Events == 0 {
		return nil
	}
	page := append(binary.AppendUvarint(nil, g.Sequence+1), m.Answer.Response...)
	g.Sequence += uint64(m.Events)
	g.History += uint64(len(page))
	c.set(eventPages.key(g.Number, g.Sequence), page)
	if g.History <= m.History {
		return nil
	}
	view := c.View(g) // The view does not see the new page, which is kept whatever its size.
	defer view.Release()
	pages := 0
	return view.scan(eventPages, eventPages.key(g.Number, g.Forgotten+1), func(key, page []byte) (bool, error) {
		c.delete(key)
		g.Forgotten = keyNumber(key)
		g.History -= uint64(len(page))
		pages++
		return g.History > m.History && pages < mostForgottenPages, nil
	})
}

// Events returns the events from a number on that fill a message of a stream. It returns
// none if that number has yet to come. Of a large page it decodes only those.
func (v *View) Events(from uint64) (events []*wire.Record, err error) {
	const most = 4096
	bytes := 0
	err = v.scan(eventPages, eventPages.key(v.number, from), func(_, page []byte) (bool, error) {
		number, page := readNumber(page)
		if next := from + uint64(len(events)); number > next {
			return false, fmt.Errorf("%w: number %d was asked for, and the oldest is %d", model.ErrTooOld, next, number)
		}
		for encoded := range wire.EncodedEvents(page) {
			number++
			if number <= from {
				continue
			}
			bytes += len(encoded)
			if len(events) == most || len(events) > 0 && bytes > wire.MessageBytes {
				return false, nil
			}
			event := new(wire.Record)
			if err := proto.Unmarshal(encoded, event); err != nil {
				return false, err
			}
			event.Op = 0
			events = append(events, event)
		}
		return true, nil
	})
	return events, err
}
