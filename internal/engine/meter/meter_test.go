package meter

import (
	"io"
	"net"
	"testing"
	"time"
)

func TestTrafficIsCountedAtBothEnds(t *testing.T) {
	var caller, called Traffic
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	out, err := net.Dial("tcp", listener.Addr().String())
	if err != nil {
		t.Fatal(err)
	}
	out = caller.Conn(out)
	defer out.Close()
	in, err := called.Listener(listener).Accept()
	if err != nil {
		t.Fatal(err)
	}
	defer in.Close()
	pass := func(from, to net.Conn, n int) {
		if _, err := from.Write(make([]byte, n)); err != nil {
			t.Fatal(err)
		}
		if _, err := io.ReadFull(to, make([]byte, n)); err != nil {
			t.Fatal(err)
		}
	}
	pass(out, in, 100)
	pass(in, out, 7)
	if got := [4]int64{caller.Sent.Load(), called.Received.Load(), called.Sent.Load(), caller.Received.Load()}; got != [4]int64{100, 100, 7, 7} {
		t.Errorf("got %v", got)
	}
}

func TestStintsCountOnlyTimeOnACore(t *testing.T) {
	var w Work
	w.Begin().End()
	if w.Seconds() != 0 {
		t.Errorf("%v s were counted before timing began", w.Seconds())
	}
	StartTiming()
	if !Timing() {
		t.Skip("this system has no clock for a thread")
	}
	defer timing.Store(false)
	const work, rest = 2 * time.Millisecond, 200 * time.Millisecond
	stint := w.Begin()
	for begun := threadClock(); threadClock()-begun < work; {
		continue
	}
	time.Sleep(rest)
	stint.End()
	if w.Seconds() < work.Seconds() || w.Seconds() > rest.Seconds()/2 {
		t.Errorf("got %v s for %v of work and %v of rest", w.Seconds(), work, rest)
	}
}
