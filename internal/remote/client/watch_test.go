package client

import (
	"cmp"
	"errors"
	"slices"
	"testing"
	"time"

	"connectrpc.com/connect"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// sendEvents sends n records, each of which has its own number as its time.
func sendEvents(stream *connect.ServerStream[wire.WatchResponse], from, n int) error {
	response := &wire.WatchResponse{Id: "roads-1", From: uint64(from)}
	for i := range n {
		response.Records = append(response.Records, &wire.Record{Type: wire.Record_TYPE_SWAP, T: float64(from + i)})
	}
	return stream.Send(response)
}

// watchUpTo watches from the next record to come, and returns the numbers that it saw.
func watchUpTo(t *testing.T, c *Client, last uint64) (seen []uint64, err error) {
	err = c.Watch(t.Context(), "roads", 0, func(number uint64, r *wire.Record) bool {
		if r.T != float64(number) {
			t.Errorf("record %v came as number %d", r.T, number)
			return false
		}
		seen = append(seen, number)
		return number < last
	})
	return seen, err
}

func TestWatchResumesWhereItWas(t *testing.T) {
	n := &mockNode{watch: func(call int, stream *connect.ServerStream[wire.WatchResponse]) error {
		switch call {
		case 0: // Even a stream without records fixes the graph and the place.
			return cmp.Or[error](sendEvents(stream, 5, 0), errNoLeader)
		case 1: // A stream that merely ends is resumed too.
			return cmp.Or(sendEvents(stream, 5, 2), sendEvents(stream, 7, 1))
		case 2:
			loseAnswer()
		}
		return sendEvents(stream, 8, 3)
	}}
	seen, err := watchUpTo(t, clientOf(t, time.Minute, n), 9)
	if want := []uint64{5, 6, 7, 8, 9}; err != nil || !slices.Equal(seen, want) {
		t.Errorf("got %v, %v; want %v", seen, err, want)
	}
	want := []*wire.WatchRequest{
		{Graph: "roads"},
		{Graph: "roads", Id: "roads-1", From: 5},
		{Graph: "roads", Id: "roads-1", From: 8},
		{Graph: "roads", Id: "roads-1", From: 8},
	}
	if got := n.watches.all(); !slices.EqualFunc(got, want, func(a, b *wire.WatchRequest) bool { return proto.Equal(a, b) }) {
		t.Errorf("the node had the requests %v, want %v", got, want)
	}
}

// The pauses between these streams add up to more than the patience.
func TestWatchThatMakesProgressOutlastsThePatience(t *testing.T) {
	n := &mockNode{watch: func(call int, stream *connect.ServerStream[wire.WatchResponse]) error {
		return sendEvents(stream, call+1, 1)
	}}
	if seen, err := watchUpTo(t, clientOf(t, 10*firstPause, n), 15); err != nil || len(seen) != 15 {
		t.Errorf("got %v, %v", seen, err)
	}
}

func TestWatchEndsWhenItsPlaceIsNoLongerKept(t *testing.T) {
	n := &mockNode{watch: func(call int, stream *connect.ServerStream[wire.WatchResponse]) error {
		if call == 0 {
			return sendEvents(stream, 1, 1)
		}
		return wire.Coded(model.ErrTooOld)
	}}
	if seen, err := watchUpTo(t, clientOf(t, time.Minute, n), 9); !errors.Is(err, model.ErrTooOld) || len(seen) != 1 {
		t.Errorf("got %v, %v", seen, err)
	}
}
