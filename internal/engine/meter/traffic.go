package meter

import (
	"net"
	"sync/atomic"
)

// Traffic counts the bytes of connections.
type Traffic struct{ Sent, Received atomic.Int64 }

// Conn returns the connection, counted.
func (t *Traffic) Conn(c net.Conn) net.Conn { return countedConn{c, t} }

// Listener returns a listener whose connections are counted.
func (t *Traffic) Listener(l net.Listener) net.Listener { return countedListener{l, t} }

type countedConn struct {
	net.Conn
	traffic *Traffic
}

func (c countedConn) Read(p []byte) (int, error) {
	n, err := c.Conn.Read(p)
	c.traffic.Received.Add(int64(n))
	return n, err
}

func (c countedConn) Write(p []byte) (int, error) {
	n, err := c.Conn.Write(p)
	c.traffic.Sent.Add(int64(n))
	return n, err
}

type countedListener struct {
	net.Listener
	traffic *Traffic
}

func (l countedListener) Accept() (net.Conn, error) {
	c, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	return l.traffic.Conn(c), nil
}
