//go:build unix

package actors

import (
	"syscall"
	"testing"
)

func TestFrozenPeersFailTheEngine(t *testing.T) {
	if testing.Short() {
		t.Skip("it waits out the router's patience")
	}
	if !alone(t) {
		return
	}
	_, e, _, peers := spread(t)
	for _, p := range peers {
		check(t, p.Signal(syscall.SIGSTOP))
	}
	err := failure(t, e, peers[0].address, peers[1].address)
	for _, p := range peers {
		fails(t, err, p.address+" failed: it does not answer")
	}
}
