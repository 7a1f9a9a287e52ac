package node

import (
	"maps"
	"net/http"
	"sync"
	"time"

	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// pulsingWriter sends "102 Processing" now and then until the response begins, so that a
// client can tell a long call from a node that will never answer. The handler's headers
// are kept apart until then, because each pulse reads those of the real writer.
type pulsingWriter struct {
	http.ResponseWriter
	header http.Header

	mu    sync.Mutex
	timer *time.Timer // nil once the response has begun
}

// startPulses sends a pulse only while working holds. The caller must call begin before its handler returns.
func startPulses(w http.ResponseWriter, working func() bool) *pulsingWriter {
	p := &pulsingWriter{ResponseWriter: w, header: http.Header{}}
	p.mu.Lock()
	defer p.mu.Unlock()
	p.timer = time.AfterFunc(wire.PulseEvery, func() {
		p.mu.Lock()
		defer p.mu.Unlock()
		if p.timer == nil {
			return
		}
		if working() {
			w.WriteHeader(http.StatusProcessing)
		}
		p.timer.Reset(wire.PulseEvery)
	})
	return p
}

// begin ends the pulses, and passes the headers on.
func (p *pulsingWriter) begin() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.timer != nil {
		p.timer.Stop()
		maps.Copy(p.ResponseWriter.Header(), p.header)
		p.timer = nil
		p.header = p.ResponseWriter.Header()
	}
}

func (p *pulsingWriter) Header() http.Header { return p.header }

func (p *pulsingWriter) WriteHeader(status int) {
	p.begin()
	p.ResponseWriter.WriteHeader(status)
}

func (p *pulsingWriter) Write(data []byte) (int, error) {
	p.begin()
	return p.ResponseWriter.Write(data)
}

func (p *pulsingWriter) Flush() {
	p.begin()
	_ = http.NewResponseController(p.ResponseWriter).Flush() // If this fails, so does the next write.
}
