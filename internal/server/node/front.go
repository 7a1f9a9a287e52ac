package node

import (
	"context"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"strings"
	"sync"
	"time"

	"connectrpc.com/connect"
	"connectrpc.com/grpchealth"
	"connectrpc.com/grpcreflect"
	"golang.org/x/net/netutil"

	"github.com/kinetic-mst/kmst/internal/engine/dial"
	"github.com/kinetic-mst/kmst/internal/engine/meter"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/client"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
	"github.com/kinetic-mst/kmst/internal/server/statuspage"
)

const (
	// A node has at most so many connections, and so many calls of each kind under way.
	mostConnections = 4096
	mostCalls       = 64
	mostStreams     = 256
	mostStatuses    = 64
	mostJobs        = 1024

	// A call waits this long for a leader to be elected. One that asks for pulses is
	// told sooner, since its client would take that for silence, and retries by itself.
	leaderPatience, pulsedPatience = 3 * time.Second, 2 * wire.PulseEvery
	// A health check or a question about the API has at most so many bytes.
	mostProbeBytes = 4 << 10
	// When the node stops, its calls get this long to end.
	closePatience = time.Second
	// forwardedHeader marks a call that has been passed on once, and must not be again.
	forwardedHeader = "Kmst-Forwarded"
)

var errTooLarge = fmt.Errorf("%w: a request has at most %d MiB", model.ErrLimit, wire.MaxRequestBytes>>20)

// front is a node's HTTP server. It admits calls, and serves them or passes them to the leader.
type front struct {
	*node
	server                  *http.Server
	api, health, reflection http.Handler
	transport               *client.Transport
	errors                  *connect.ErrorWriter
	role                    knownRole
	buffers                 copyBuffers

	// Each of these holds a token for every request of its kind that is being served, and so bounds them.
	calls, streams, statuses, jobs chan struct{}
	serving                        sync.RWMutex // is read-locked by each request, since the store must outlast them
}

func (n *node) openFront(listener net.Listener) *front {
	f := &front{
		node: n, transport: client.NewTransport(n.credential), errors: connect.NewErrorWriter(),
		calls: make(chan struct{}, mostCalls), streams: make(chan struct{}, mostStreams), statuses: make(chan struct{}, mostStatuses),
		jobs: make(chan struct{}, mostJobs),
	}
	f.transport.From = dial.From(n.addresses.bind.Addr())
	call := f.transport.DialContext
	f.transport.DialContext = func(ctx context.Context, network, address string) (net.Conn, error) {
		conn, err := call(ctx, network, address)
		if err != nil {
			return nil, err
		}
		return meter.ClientPort.Conn(conn), nil
	}
	_, f.api = wire.NewKmstHandler(service{n},
		connect.WithInterceptors(outcomes{n.metrics}), connect.WithReadMaxBytes(wire.MaxRequestBytes), connect.WithCompressMinBytes(1<<10),
		connect.WithCodec(strictJSON("json")), connect.WithCodec(strictJSON("json; charset=utf-8")),
		connect.WithRecover(func(_ context.Context, spec connect.Spec, _ http.Header, cause any) error {
			n.log.Error("a call has panicked", "method", spec.Procedure, "cause", cause)
			return connect.NewError(connect.CodeInternal, fmt.Errorf("the node has a fault: %v", cause))
		}))
	_, f.health = grpchealth.NewHandler(health{f}, connect.WithReadMaxBytes(mostProbeBytes))
	f.reflection = newReflection()
	f.server = &http.Server{
		Handler: f, ReadHeaderTimeout: headerTimeout, IdleTimeout: 2 * time.Minute, MaxHeaderBytes: 16 << 10, Protocols: new(http.Protocols),
		ErrorLog: slog.NewLogLogger(n.log.With("part", "http").Handler(), slog.LevelDebug),
		// Another node passes all its calls on over one connection.
		HTTP2: &http.HTTP2Config{MaxConcurrentStreams: mostCalls + mostStreams + mostStatuses, MaxReceiveBufferPerStream: 2 << 20, SendPingTimeout: time.Minute},
	}
	f.server.Protocols.SetHTTP1(true)
	f.server.Protocols.SetHTTP2(true)
	f.server.Protocols.SetUnencryptedHTTP2(true)
	listener = netutil.LimitListener(listener, mostConnections)
	if n.apiServer != nil {
		listener = listenToEither(listener, n.apiServer)
	}
	go func() { _ = f.server.Serve(listener) }() // Serve returns only when the server is closed.
	return f
}

// newReflection serves both versions of gRPC's reflection, since many tools know only the older.
func newReflection() http.Handler {
	reflector, routes := grpcreflect.NewStaticReflector(wire.KmstName), http.NewServeMux()
	routes.Handle(grpcreflect.NewHandlerV1(reflector, connect.WithReadMaxBytes(mostProbeBytes)))
	routes.Handle(grpcreflect.NewHandlerV1Alpha(reflector, connect.WithReadMaxBytes(mostProbeBytes)))
	return routes
}

func (f *front) close() {
	ctx, cancel := context.WithTimeout(context.Background(), closePatience)
	defer cancel()
	if f.server.Shutdown(ctx) != nil {
		_ = f.server.Close()
	}
	f.serving.Lock()
	f.transport.CloseIdleConnections()
}

func (f *front) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if !f.serving.TryRLock() {
		f.refuse(w, r, unavailable("the node is stopping"))
		return
	}
	defer f.serving.RUnlock()
	control := http.NewResponseController(w)
	_ = control.SetReadDeadline(time.Now().Add(transferTimeout))
	switch denied := f.authorize(r); {
	case r.URL.Path == "/healthz":
		fmt.Fprintln(w, "ok")
	case r.URL.Path == "/readyz":
		f.serveReady(w)
	case strings.HasPrefix(r.URL.Path, "/"+grpchealth.HealthV1ServiceName+"/"):
		r.Body = http.MaxBytesReader(w, r.Body, mostProbeBytes)
		f.health.ServeHTTP(w, r)
	case denied != nil && isForBrowsers(r):
		f.challenge(w, r, denied)
	case denied != nil:
		f.refuse(w, r, denied)
	case r.URL.Path == statuspage.Path:
		statuspage.ServePage(w)
	case r.URL.Path == "/metrics":
		f.metrics.handler.ServeHTTP(w, r)
	case strings.HasPrefix(r.URL.Path, "/grpc.reflection."):
		f.reflection.ServeHTTP(pacedWriter{w, control}, r)
	case r.URL.Path == statuspage.DataPath || r.URL.Path == watchPath || strings.HasPrefix(r.URL.Path, "/"+wire.KmstName+"/"):
		r.Body = &pacedBody{ReadCloser: r.Body, control: control}
		if err := f.call(pacedWriter{w, control}, r); err != nil {
			f.refuse(w, r, err)
		}
	default:
		http.Error(w, "This is a kmst node. It serves "+statuspage.Path+", /healthz, /readyz, /metrics, "+watchPath+" and /"+wire.KmstName+"/.", http.StatusNotFound)
	}
}

func (f *front) refuse(w http.ResponseWriter, r *http.Request, err error) {
	err = wire.Coded(err)
	f.metrics.refusals.WithLabelValues(connect.CodeOf(err).String()).Inc()
	_ = f.errors.Write(w, r, err) // This fails only if the caller has gone.
}

func (f *front) call(w http.ResponseWriter, r *http.Request) error {
	if r.URL.Path == wire.KmstSolveProcedure || r.URL.Path == wire.KmstSolversProcedure {
		return f.callForJobs(w, r)
	}
	const envelope = 5 // gRPC puts so many bytes before a message.
	if r.ContentLength > wire.MaxRequestBytes+envelope {
		return errTooLarge
	}
	r.Body = http.MaxBytesReader(w, r.Body, wire.MaxRequestBytes+envelope)
	places, handler := f.calls, f.api
	switch r.URL.Path {
	case wire.KmstWatchProcedure, wire.KmstBackupProcedure, wire.KmstForestProcedure:
		places = f.streams
	case watchPath:
		places = f.streams
		handler = http.HandlerFunc(f.serveWatchLines)
		// A request without a body has been read in full, so nothing else would lift the deadline.
		_ = http.NewResponseController(w).SetReadDeadline(time.Time{})
	case wire.KmstStatusProcedure:
		places = f.statuses
	case statuspage.DataPath:
		places = f.statuses
		handler = http.HandlerFunc(f.serveOverview)
	}
	if err := f.takePlace(places); err != nil {
		return err
	}
	defer func() { <-places }()

	forwarded := r.Header.Get(forwardedHeader) != ""
	patience := leaderPatience
	if wantsPulses(r) {
		patience = pulsedPatience
	}
	deadline := time.Now().Add(patience)
	for {
		lead, elected := f.leadership.Load(), f.replica.Leading() != 0
		if lead == nil && !elected && !forwarded {
			if leader, found := f.leader(); found {
				f.forward(w, r, "leader", clientPort.of(leader))
				return nil
			}
		}
		switch {
		case lead != nil || places == f.statuses && !elected:
			serveWithPulses(handler, w, r.WithContext(context.WithValue(r.Context(), leadershipKey{}, lead)), f.logMoves)
			return nil
		case forwarded && !elected:
			return errLeaderChanged
		case time.Now().After(deadline) || r.Context().Err() != nil:
			return unavailable("%s knows of no leader; a majority of the voters must be up (see kmst status)", f.addresses.public)
		}
		time.Sleep(pollEvery)
	}
}

// takePlace puts a token in one of the front's channels, which the caller must take out again.
func (f *front) takePlace(places chan<- struct{}) error {
	select {
	case places <- struct{}{}:
		return nil
	default:
		return unavailable("busy: %d such calls are under way at %s", cap(places), f.addresses.public)
	}
}

func wantsPulses(r *http.Request) bool { return r.Header.Get(wire.PulseHeader) != "" }

// logMoves is false while the log stands still. The leader may then be waiting for a voter that never catches up.
func (f *front) logMoves() bool { return f.replica.Stall() < 2*wire.PulseEvery }

// serveWithPulses sends pulses while working holds, if the request asks for them.
func serveWithPulses(handler http.Handler, w http.ResponseWriter, r *http.Request, working func() bool) {
	if !wantsPulses(r) {
		handler.ServeHTTP(w, r)
		return
	}
	pulsing := startPulses(w, working)
	defer pulsing.begin()
	handler.ServeHTTP(pulsing, r)
}
