//go:build linux

package relay

import (
	"bytes"
	"crypto/rand"
	"errors"
	"io"
	"net"
	"net/netip"
	"os"
	"sync"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst/internal/engine/dial"
)

func towardB(_, to netip.Addr) bool { return to == b }

func TestConnectionsShareANarrowLink(t *testing.T) {
	const rate, connections, each = 1 << 20, 2, 1 << 18
	n, streams, _, front := twoHosts(t)
	start := time.Now()
	n.Impair(Fault{Applies: towardB, Rate: rate})
	var copying sync.WaitGroup
	for range connections {
		caller, callee := connect(t, dial.From(a), front, streams)
		must(t, callee.SetReadDeadline(time.Now().Add(time.Minute)))
		sent, got := make([]byte, each), make([]byte, each)
		rand.Read(sent)
		copying.Go(func() { _, _ = caller.Write(sent) }) // the reader reports what is missing
		copying.Go(func() {
			if _, err := io.ReadFull(callee, got); err != nil || !bytes.Equal(got, sent) {
				t.Errorf("the bytes did not arrive as they were sent: %v", err)
			}
		})
	}
	copying.Wait()
	if took, least := time.Since(start), connections*each*time.Second/rate-mostCredit; took < least {
		t.Errorf("the bytes crossed in %v, and the link needs %v", took, least)
	}
}

func TestANarrowLinkHoldsUpTheSender(t *testing.T) {
	// The sockets hold well under mostHeld, and a full queue would hold more.
	const rate, offered, mostHeld = 1000, 16 << 20, 2 << 20
	n, streams, _, front := twoHosts(t)
	lift := n.Impair(Fault{Applies: towardB, Rate: rate})
	caller, callee := connect(t, dial.From(a), front, streams)
	must(t, caller.(*net.TCPConn).SetWriteBuffer(pieceBytes))
	if !arrives(t, caller, callee, true) {
		t.Fatal("nothing passes")
	}
	must(t, caller.SetWriteDeadline(time.Now().Add(300*time.Millisecond)))
	taken, err := caller.Write(make([]byte, offered))
	if !errors.Is(err, os.ErrDeadlineExceeded) || taken > mostHeld {
		t.Fatalf("the relay took %d bytes: %v", taken, err)
	}

	// At the link's rate, what is held would take longer than this deadline.
	lift()
	must(t, callee.SetReadDeadline(time.Now().Add(time.Minute)))
	if _, err := io.ReadFull(callee, make([]byte, taken)); err != nil {
		t.Errorf("once the link was wide again: %v", err)
	}
}
