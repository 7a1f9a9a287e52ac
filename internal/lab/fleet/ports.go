package fleet

import (
	"fmt"
	"math/rand/v2"
	"net"
	"net/netip"
)

const (
	// No system hands these out for outgoing connections, unless it is told to.
	firstPort, endPort = 12_000, 20_000
	nodePorts          = 4
	blockPorts         = nodePorts + 1
	mostTries          = 100
)

// block is a node's ports. The one after them is held as a lock against other
// fleets, in any process. Without it they could take the ports of a node that is
// down, whose peers would then call on the newcomer and draw it into their deployment.
type block struct {
	address string
	lock    net.Listener
}

func reserveBlock() (b block, err error) {
	for range mostTries {
		first := firstPort + blockPorts*rand.N[uint16]((endPort-firstPort)/blockPorts)
		b.lock, err = net.Listen("tcp", loopback(first+nodePorts))
		if err != nil {
			continue
		}
		err = probe(first)
		if err == nil {
			b.address = loopback(first)
			return b, nil
		}
		b.lock.Close()
	}
	return block{}, fmt.Errorf("no free ports in %d tries: %w", mostTries, err)
}

func probe(first uint16) error {
	for i := range uint16(nodePorts) {
		stream, err := net.Listen("tcp", loopback(first+i))
		if err != nil {
			return err
		}
		stream.Close()
		packets, err := net.ListenPacket("udp", loopback(first+i)) // for gossip
		if err != nil {
			return err
		}
		packets.Close()
	}
	return nil
}

func loopback(port uint16) string {
	return netip.AddrPortFrom(netip.AddrFrom4([4]byte{127, 0, 0, 1}), port).String()
}
