package client

import (
	"context"
	"net"
	"net/http"
	"net/url"
	"time"

	"github.com/kinetic-mst/kmst/internal/engine/dial"
	"github.com/kinetic-mst/kmst/internal/remote/trust"
)

// Pings find out a frozen node, even for a caller that sets no bound on a call.
const pingAfter, pingTimeout = 2 * time.Second, 4 * time.Second

// Transport carries requests to nodes over HTTP/2, with the credential if there is one.
type Transport struct {
	http.Transport
	// Scheme is that of the URLs to use with it.
	Scheme        string
	From          dial.From
	authorization string
}

// NewTransport returns a transport that ignores the environment's proxies.
func NewTransport(credential *trust.Credential) *Transport {
	t := &Transport{Scheme: "http"}
	t.DialContext = func(ctx context.Context, _, address string) (net.Conn, error) { return t.From.Dial(ctx, address) }
	t.TLSHandshakeTimeout = dial.Timeout
	t.HTTP2 = &http.HTTP2Config{SendPingTimeout: pingAfter, PingTimeout: pingTimeout, MaxReadFrameSize: 1 << 20}
	t.Protocols = new(http.Protocols)
	t.DisableCompression = true
	if credential == nil {
		t.Protocols.SetUnencryptedHTTP2(true)
		return t
	}
	t.Protocols.SetHTTP2(true)
	t.Scheme = "https"
	t.TLSClientConfig = credential.TLS()
	t.authorization = "Bearer " + credential.Token()
	return t
}

// URL is that of a path at a node.
func (t *Transport) URL(address, path string) string {
	return (&url.URL{Scheme: t.Scheme, Host: address, Path: path}).String()
}

// RoundTrip adds the credential to the request.
func (t *Transport) RoundTrip(request *http.Request) (*http.Response, error) {
	if t.authorization != "" {
		request = request.Clone(request.Context())
		request.Header.Set("Authorization", t.authorization)
	}
	return t.Transport.RoundTrip(request)
}
