package node

import (
	"crypto/tls"
	"errors"
	"io"
	"net"
	"time"
)

// The first byte of a TLS connection.
const tlsHandshake = 0x16

// eitherListener takes TLS and plain connections on one port, so that health
// checks need no credential, and a client without one is told so in plain words.
type eitherListener struct {
	net.Listener
	config *tls.Config
	conns  chan net.Conn
	closed chan struct{}
}

func listenToEither(inner net.Listener, config *tls.Config) net.Listener {
	l := &eitherListener{Listener: inner, config: config.Clone(), conns: make(chan net.Conn), closed: make(chan struct{})}
	l.config.NextProtos = []string{"h2", "http/1.1"}
	go func() {
		defer close(l.closed)
		for {
			switch conn, err := inner.Accept(); {
			case errors.Is(err, net.ErrClosed):
				return
			case err != nil: // An error such as too many open files may pass.
				time.Sleep(pollEvery)
			default:
				go l.sort(conn)
			}
		}
	}()
	return l
}

func (l *eitherListener) sort(conn net.Conn) {
	first := make([]byte, 1)
	_ = conn.SetReadDeadline(time.Now().Add(headerTimeout))
	if _, err := io.ReadFull(conn, first); err != nil {
		conn.Close()
		return
	}
	_ = conn.SetReadDeadline(time.Time{})
	conn = (&unreadConn{conn, first})
	if first[0] == tlsHandshake {
		conn = tls.Server(conn, l.config)
	}
	select {
	case l.conns <- conn:
	case <-l.closed:
		conn.Close()
	}
}

func (l *eitherListener) Accept() (net.Conn, error) {
	select {
	case conn := <-l.conns:
		return conn, nil
	case <-l.closed:
		return nil, net.ErrClosed
	}
}

// unreadConn gives back the bytes that were read to tell TLS from plain text, before it reads on.
type unreadConn struct {
	net.Conn
	unread []byte
}

func (c *unreadConn) Read(p []byte) (int, error) {
	if len(c.unread) == 0 {
		return c.Conn.Read(p)
	}
	n := copy(p, c.unread)
	c.unread = c.unread[n:]
	return n, nil
}
