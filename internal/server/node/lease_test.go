package node

import (
	"testing"
	"time"

	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

func TestLease(t *testing.T) {
	leased, named := func() bool { return true }, func() bool { return false }
	late := time.Now().Add(100 * wire.Lease)
	var l lease
	if l.end(time.Now(), leased) || !l.hold() {
		t.Fatal("a new lease has ended")
	}
	if l.end(late, leased) {
		t.Fatal("it ended during a call")
	}
	l.release()
	if l.end(time.Now(), leased) {
		t.Fatal("it ended just after a call")
	}
	if l.end(late, named) {
		t.Fatal("it ended for a graph whose load had finished")
	}
	if !l.end(late, leased) || l.hold() {
		t.Fatal("an abandoned graph lives on")
	}
}
