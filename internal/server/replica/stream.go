package replica

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net"
	"net/netip"
	"strings"
	"sync"
	"time"

	"github.com/hashicorp/raft"

	"github.com/kinetic-mst/kmst/internal/engine/dial"
	"github.com/kinetic-mst/kmst/internal/engine/meter"
)

// Network is how a replica reaches the others.
type Network struct {
	Listener net.Listener
	// Address is this node's, as clients know it.
	Address string
	From    dial.From
	// Locate says where the node with an id now takes Raft's calls.
	Locate func(id string) (netip.AddrPort, bool)
	// Server and Client are both nil, or both for mutual authentication.
	Server, Client *tls.Config
}

// A server's address in Raft is its id, by which it is found, and then where it was last seen.
func serverAddress(id, address string) raft.ServerAddress {
	return raft.ServerAddress(id + "@" + address)
}

func splitAddress(a raft.ServerAddress) (id, address string) {
	id, address, _ = strings.Cut(string(a), "@")
	return id, address
}

// stream carries Raft's calls. Raft does not check whom it has reached, and a
// node with an empty disk at a voter's address would vote in its name. So each
// connection starts by naming the deployment and the node that it is for.
type stream struct {
	Network
	replica *Replica

	mu sync.Mutex
	// dialled has the open connections that this node has made, with the id of the node that each reaches.
	dialled map[net.Conn]string
}

func newStream(network Network, r *Replica) *stream {
	return &stream{Network: network, replica: r, dialled: map[net.Conn]string{}}
}

func (s *stream) greeting(id string) string { return s.replica.Deployment() + " " + id + "\n" }

func (s *stream) Addr() net.Addr { return ownAddress(serverAddress(s.replica.ID, s.Address)) }

type ownAddress string

func (ownAddress) Network() string  { return "tcp" }
func (a ownAddress) String() string { return string(a) }

// Close also ends the calls under way, for which Raft would wait.
func (s *stream) Close() error {
	s.hangUp(func(string) bool { return true })
	return s.Listener.Close()
}

// hangUp closes the connections to the nodes whose ids are chosen.
func (s *stream) hangUp(chosen func(id string) bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for conn, id := range s.dialled {
		if chosen(id) {
			_ = conn.Close() // The connection's user gets an error, and closes it again.
		}
	}
}

// track lets hangUp close a connection, until forget is called.
func (s *stream) track(conn net.Conn, id string) (forget func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.dialled[conn] = id
	return func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		delete(s.dialled, conn)
	}
}

func (s *stream) Dial(target raft.ServerAddress, _ time.Duration) (net.Conn, error) {
	id, address := splitAddress(target)
	at, known := s.Locate(id)
	if !known {
		return nil, fmt.Errorf("%s has not been heard of", address)
	}
	plain, err := s.From.Dial(context.Background(), at.String())
	if err != nil {
		return nil, err
	}
	conn := meter.RaftPort.Conn(plain)
	if s.Client != nil {
		conn = tls.Client(conn, s.Client)
	}
	_ = conn.SetDeadline(time.Now().Add(dial.Timeout))
	if _, err := io.WriteString(conn, s.greeting(id)); err != nil {
		return nil, errors.Join(err, conn.Close())
	}
	return &callerConn{Conn: conn, closed: s.track(plain, id)}, nil
}

func (s *stream) Accept() (net.Conn, error) {
	plain, err := s.Listener.Accept()
	if err != nil {
		return nil, err
	}
	conn := meter.RaftPort.Conn(plain)
	if s.Server != nil {
		conn = tls.Server(conn, s.Server)
	}
	return &calleeConn{Conn: &greetedConn{Conn: conn, stream: s}, stall: stallTimeout}, nil
}

// greetedConn checks the greeting at the first read, so that a silent caller holds up no other.
type greetedConn struct {
	net.Conn
	stream  *stream
	greeted bool
}

func (c *greetedConn) Read(p []byte) (int, error) {
	if r := c.stream.replica; !c.greeted {
		// A founder's first call comes just ahead of the gossip about it.
		for start := time.Now(); r.Deployment() == "" && time.Since(start) < heartbeatTimeout; {
			time.Sleep(resendEvery / 10)
		}
		_ = c.SetDeadline(time.Now().Add(dial.Timeout))
		expected := c.stream.greeting(r.ID)
		greeting := make([]byte, len(expected))
		if _, err := io.ReadFull(c.Conn, greeting); err != nil {
			return 0, err
		} else if string(greeting) != expected {
			return 0, errors.New("the call is for another node or deployment")
		}
		c.greeted = true
		_ = c.SetDeadline(time.Time{})
	}
	return c.Conn.Read(p)
}
