package node

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"net/netip"
	"slices"
	"strings"
	"time"

	"connectrpc.com/connect"
	"google.golang.org/protobuf/encoding/protojson"
	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/server/statuspage"
)

const (
	headerTimeout = 10 * time.Second
	// A caller has this long to send each megabyte of its request, and to take each of the response.
	transferTimeout, transferBytes = time.Minute, 1 << 20
)

var origins = http.NewCrossOriginProtection()

// authorize admits the holder of the credential. Without a secret it admits anyone
// on this machine but a web page, which either names its origin or, having
// pointed its own host name at loopback, names that host.
func (n *node) authorize(r *http.Request) error {
	if n.credential != nil {
		if r.TLS == nil || !n.credential.Admits(tokenOf(r)) {
			return fmt.Errorf("%w: this deployment needs TLS and its credential; give --credential-file", model.ErrDenied)
		}
		return nil
	}
	host, _, err := net.SplitHostPort(r.Host)
	if err != nil {
		host = strings.Trim(r.Host, "[]")
	}
	ip, _ := netip.ParseAddr(host)
	if !ip.IsLoopback() && !slices.ContainsFunc(n.addresses.hosts, func(h string) bool { return strings.EqualFold(h, host) }) {
		return connect.NewError(connect.CodePermissionDenied, fmt.Errorf("a node without a secret is not called by the name %s", model.Quote(host)))
	}
	if err := origins.Check(r); err != nil {
		return connect.NewError(connect.CodePermissionDenied, err)
	}
	return nil
}

func isForBrowsers(r *http.Request) bool {
	return r.URL.Path == statuspage.Path || r.URL.Path == statuspage.DataPath
}

// tokenOf takes a password only for the status page, because a browser repeats one unasked, for any site.
func tokenOf(r *http.Request) string {
	if _, password, given := r.BasicAuth(); given && isForBrowsers(r) {
		return strings.TrimSpace(password)
	}
	if scheme, token, _ := strings.Cut(r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		return token
	}
	return ""
}

// challenge makes a browser ask for the token, but never where it would be sent in the clear.
func (f *front) challenge(w http.ResponseWriter, r *http.Request, denied error) {
	switch {
	case f.credential == nil:
		f.refuse(w, r, denied)
	case r.TLS == nil:
		http.Redirect(w, r, "https://"+r.Host+r.URL.Path, http.StatusTemporaryRedirect)
	default:
		f.metrics.refusals.WithLabelValues(connect.CodeUnauthenticated.String()).Inc()
		w.Header().Set("WWW-Authenticate", `Basic realm="kmst"`)
		http.Error(w, "Give any user name, and the first line of the credential's file as the password.", http.StatusUnauthorized)
	}
}

// pacedBody renews the deadline of a request that keeps coming, however slow its link.
type pacedBody struct {
	io.ReadCloser
	control *http.ResponseController
	// read counts the bytes since the deadline was last set.
	read int
}

func (b *pacedBody) Read(p []byte) (int, error) {
	n, err := b.ReadCloser.Read(p)
	b.read += n
	if b.read >= transferBytes && err == nil { // After the body's end, a deadline would cut off the call itself.
		b.read = 0
		_ = b.control.SetReadDeadline(time.Now().Add(transferTimeout))
	}
	return n, err
}

// pacedWriter gives up on a caller that has stopped reading, which would hold its place for good.
type pacedWriter struct {
	http.ResponseWriter
	control *http.ResponseController
}

func (w pacedWriter) paced(write func() error) error {
	_ = w.control.SetWriteDeadline(time.Now().Add(transferTimeout))
	defer func() { _ = w.control.SetWriteDeadline(time.Time{}) }()
	return write()
}

func (w pacedWriter) Write(p []byte) (written int, err error) {
	for piece := range slices.Chunk(p, transferBytes) {
		err = w.paced(func() error {
			n, err := w.ResponseWriter.Write(piece)
			written += n
			return err
		})
		if err != nil {
			break
		}
	}
	return written, err
}

func (w pacedWriter) Flush()                      { _ = w.paced(w.control.Flush) } // If this fails, so does the next write.
func (w pacedWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }

// strictJSON refuses unknown fields. Connect's own codec would take a misspelt weight for zero.
type strictJSON string

func (c strictJSON) Name() string { return string(c) }

func (strictJSON) Marshal(message any) ([]byte, error) {
	return protojson.Marshal(message.(proto.Message))
}

func (strictJSON) Unmarshal(data []byte, message any) error {
	if len(data) == 0 {
		return nil
	}
	return protojson.Unmarshal(data, message.(proto.Message))
}
