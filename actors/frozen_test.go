//go:build unix

package actors

import (
	"syscall"
	"testing"
)

func TestFrozenPeerFailsTheEngine(t *testing.T) {
	if testing.Short() {
		t.Skip("it waits out the router's patience")
	}
	if !alone(t) {
		return
	}
	_, e, peers := spread(t)
	check(t, peers[1].Signal(syscall.SIGSTOP))
	fails(t, failure(t, e, peers), peers[1].address+" failed: it does not answer")
}
