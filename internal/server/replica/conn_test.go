package replica

import (
	"errors"
	"io"
	"net"
	"os"
	"testing"
	"testing/synctest"
	"time"
)

// trickle reads so many bytes at a rate in bytes a second, and then answers with one.
func trickle(conn net.Conn, bytes, rate int64) {
	for ; bytes > 0; bytes -= rate {
		time.Sleep(time.Second)
		if _, err := io.CopyN(io.Discard, conn, min(bytes, rate)); err != nil {
			return
		}
	}
	_, _ = conn.Write([]byte{1})
}

// bufferedConn takes every write at once, as a network with deep buffers does.
type bufferedConn struct{ net.Conn }

func (bufferedConn) Write(p []byte) (int, error) { return len(p), nil }

func TestCallLastsAsLongAsItsBytesNeed(t *testing.T) {
	const bytes = mostBuffered / 2
	for name, c := range map[string]struct {
		buffered bool
		taken    int64
		want     error
	}{
		"slow link":                {false, bytes, nil},
		"slow link behind buffers": {true, bytes, nil},
		"peer that stops reading":  {false, bytes / 2, os.ErrDeadlineExceeded},
	} {
		t.Run(name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				near, far := net.Pipe()
				defer near.Close()
				if c.buffered {
					near = bufferedConn{near}
					time.AfterFunc(time.Duration(c.taken/slowestLink)*time.Second, func() { _, _ = far.Write([]byte{1}) })
				} else {
					go trickle(far, c.taken, slowestLink)
				}
				conn := &callerConn{Conn: near}
				_, err := conn.Write(make([]byte, bytes))
				if err == nil {
					_, err = conn.Read(make([]byte, 1))
				}
				if !errors.Is(err, c.want) {
					t.Errorf("got %v, want %v", err, c.want)
				}
			})
		})
	}
}

func TestCalleeWaitsBetweenCallsButNotWithinOne(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		near, far := net.Pipe()
		defer far.Close()
		go func() {
			for range 2 {
				time.Sleep(time.Hour)
				_, _ = far.Write([]byte{1})
				_, _ = far.Read(make([]byte, 1))
			}
		}()
		conn, one := &calleeConn{Conn: near, stall: stallTimeout}, make([]byte, 1)
		_, err := conn.Read(one)
		must(t, err)
		_, err = conn.Write(one)
		must(t, err)
		_, err = conn.Read(one)
		must(t, err)

		start := time.Now()
		_, first := conn.Read(one)
		_, second := conn.Read(one)
		if !errors.Is(first, os.ErrDeadlineExceeded) || second == nil || time.Since(start) != stallTimeout {
			t.Errorf("the rest of a call gave %v and %v after %v", first, second, time.Since(start))
		}
	})
}
