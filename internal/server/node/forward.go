package node

import (
	"errors"
	"net/http"
	"net/http/httputil"
	"net/netip"
	"sync"

	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// forward passes a call on to another node, and its answer back, without decoding either. An error calls that node by its title.
func (f *front) forward(w http.ResponseWriter, r *http.Request, title string, to netip.AddrPort) {
	proxy := httputil.ReverseProxy{
		Transport: f.transport, ErrorLog: f.server.ErrorLog, BufferPool: &f.buffers,
		Rewrite: func(p *httputil.ProxyRequest) {
			p.Out.URL.Scheme = f.transport.Scheme
			p.Out.URL.Host = to.String()
			p.Out.Host = ""
			p.Out.Header.Del("Origin")
			p.Out.Header.Del(wire.NodeHeader)
			p.Out.Header.Set(forwardedHeader, "1")
		},
		ErrorHandler: func(w http.ResponseWriter, _ *http.Request, err error) {
			if _, large := errors.AsType[*http.MaxBytesError](err); large {
				f.refuse(w, r, errTooLarge)
			} else {
				f.refuse(w, r, unavailable("the %s at %v does not answer: %v", title, to, err))
			}
		},
	}
	proxy.ServeHTTP(w, r)
}

// An answer is passed back in pieces of at most so many bytes.
const copyBytes = 32 << 10

// copyBuffers lends the buffers through which answers are passed back. The proxy would otherwise make one for each call.
type copyBuffers struct{ pool sync.Pool }

func (b *copyBuffers) Get() []byte {
	if buffer, found := b.pool.Get().(*[copyBytes]byte); found {
		return buffer[:]
	}
	return make([]byte, copyBytes)
}

func (b *copyBuffers) Put(buffer []byte) { b.pool.Put((*[copyBytes]byte)(buffer)) }
