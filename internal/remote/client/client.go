// Package client calls a deployment. It retries through failover, in such a way
// that each call takes effect once.
package client

import (
	"cmp"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"sync/atomic"
	"time"

	"connectrpc.com/connect"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/model/hostport"
	"github.com/kinetic-mst/kmst/internal/remote/trust"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

const (
	defaultPatience = 30 * time.Second
	// Addresses at which nothing has ever listened are more likely wrong than down.
	firstContactPatience  = 5 * time.Second
	firstPause, mostPause = 20 * time.Millisecond, 400 * time.Millisecond
)

// Client calls any of a list of servers, and stays with the last that answered. There is one
// stub for each server. It is safe for concurrent use.
type Client struct {
	servers    []string
	stubs      []wire.KmstClient
	credential *trust.Credential // nil without a secret
	transport  *Transport
	patience   time.Duration // 0 for the default
	current    atomic.Int32  // the server that is tried first
	contacted  atomic.Bool   // some server has accepted a connection
}

// New returns a client of the given servers. Without a credential it speaks plain HTTP/2.
func New(servers []string, credential []byte, patience time.Duration) (*Client, error) {
	switch {
	case len(servers) == 0:
		return nil, fmt.Errorf("%w: no server is named", model.ErrInvalid)
	case patience < 0 || patience > wire.AnswerLife/2:
		return nil, fmt.Errorf("%w: the patience is %v, and must be within %v", model.ErrInvalid, patience, wire.AnswerLife/2)
	}
	var parsed *trust.Credential
	if len(credential) > 0 {
		var err error
		parsed, err = trust.ParseCredential(credential)
		if err != nil {
			return nil, model.Because(model.ErrInvalid, err.Error())
		}
	}
	c := &Client{servers: servers, credential: parsed, transport: NewTransport(parsed), patience: patience}
	for _, server := range servers {
		if host, _, ok := hostport.Split(server); !ok || host == "" {
			return nil, fmt.Errorf("%w: the server %s is not HOST:PORT", model.ErrInvalid, model.Quote(server))
		}
		c.stubs = append(c.stubs, c.newStub(c.transport, server))
	}
	return c, nil
}

func (c *Client) newStub(transport *Transport, server string) wire.KmstClient {
	attentive := newAttentive(transport, cmp.Or(c.patience, defaultPatience), len(c.servers))
	// Weights do not compress, and names are short.
	uncompressed := connect.WithAcceptCompression("gzip", nil, nil)
	return wire.NewKmstClient(attentive, transport.URL(server, ""), uncompressed)
}

// Close frees the connections.
func (c *Client) Close() { c.transport.CloseIdleConnections() }

// retry repeats an attempt, at one server after another, until it is answered.
// An attempt that has come some way calls progress, which renews the patience.
func (c *Client) retry(ctx context.Context, attempt func(stub wire.KmstClient, progress func()) error) error {
	var failingSince time.Time
	for pause := firstPause; ; pause = min(2*pause, mostPause) {
		server := c.current.Load()
		err := attempt(c.stubs[server], func() {
			failingSince = time.Time{}
			pause = firstPause
		})
		if dial, ok := errors.AsType[*net.OpError](err); !ok || dial.Op != "dial" {
			c.contacted.Store(true)
		}
		switch {
		case err == nil:
			return nil
		case ctx.Err() != nil:
			return ctx.Err()
		case mismatch(err) != "":
			return fmt.Errorf("%w: %s %s", model.ErrDenied, c.servers[server], mismatch(err))
		case !transient(err):
			return wire.Decoded(err)
		}
		patience := cmp.Or(c.patience, firstContactPatience)
		if c.contacted.Load() {
			patience = cmp.Or(c.patience, defaultPatience)
		}
		silent, _ := errors.AsType[silence](err)
		failingSince = cmp.Or(failingSince, time.Now().Add(-time.Duration(silent)))
		if time.Since(failingSince) >= patience {
			return model.Because(model.ErrUnavailable, fmt.Sprintf("no answer for %v; the last try was at %s: %v", patience, c.servers[server], wire.Decoded(err)))
		}
		c.current.CompareAndSwap(server, (server+1)%int32(len(c.stubs)))
		select {
		case <-time.After(pause):
		case <-ctx.Done():
			return ctx.Err()
		}
	}
}

// transient reports whether a node said to try again, or the answer was lost on the
// way. A node may see the caller's deadline pass just before the caller does.
func transient(err error) bool {
	_, ofCall := errors.AsType[*connect.Error](err)
	code := connect.CodeOf(err)
	return ofCall && (!connect.IsWireError(err) || code == connect.CodeUnavailable || code == connect.CodeDeadlineExceeded || code == connect.CodeCanceled)
}

// mismatch explains an error that shows the credential not to suit the server.
func mismatch(err error) string {
	if _, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return "belongs to another deployment than this credential"
	}
	if _, ok := errors.AsType[tls.RecordHeaderError](err); ok {
		return "has no secret, so it takes no credential"
	}
	return ""
}

// call is retry for a unary method.
func call[Request, Response any](
	ctx context.Context, c *Client, method func(wire.KmstClient, context.Context, *Request) (*Response, error), request *Request,
) (response *Response, err error) {
	err = c.retry(ctx, func(stub wire.KmstClient, _ func()) (err error) {
		response, err = method(stub, ctx, request)
		return err
	})
	return response, err
}

// Load sends one part of a graph.
func (c *Client) Load(ctx context.Context, part *wire.LoadRequest) error {
	_, err := call(ctx, c, wire.KmstClient.Load, part)
	return err
}

// Apply makes one call.
func (c *Client) Apply(ctx context.Context, request *wire.ApplyRequest) (*wire.ApplyResponse, error) {
	return call(ctx, c, wire.KmstClient.Apply, request)
}

// List returns the named graphs.
func (c *Client) List(ctx context.Context) ([]*wire.GraphInfo, error) {
	response, err := call(ctx, c, wire.KmstClient.List, new(wire.ListRequest))
	return response.GetGraphs(), err
}

func (c *Client) find(ctx context.Context, name string) (id string, err error) {
	graphs, err := c.List(ctx)
	for _, g := range graphs {
		if g.Graph == name {
			return g.Id, nil
		}
	}
	return "", cmp.Or(err, fmt.Errorf("%w: %s", model.ErrNoGraph, model.Quote(name)))
}

// Drop deletes a named graph. It goes by the id, so that a repeat cannot hit a new graph of that name.
func (c *Client) Drop(ctx context.Context, name string) error {
	id, err := c.find(ctx, name)
	if err != nil {
		return err
	}
	return c.drop(ctx, id)
}

func (c *Client) drop(ctx context.Context, id string) error {
	if _, err := call(ctx, c, wire.KmstClient.Drop, &wire.DropRequest{Id: id}); !errors.Is(err, model.ErrNoGraph) {
		return err
	}
	return nil
}

// Status lists the nodes.
func (c *Client) Status(ctx context.Context) ([]*wire.NodeStatus, error) {
	response, err := call(ctx, c, wire.KmstClient.Status, new(wire.StatusRequest))
	return response.GetNodes(), err
}

// Remove takes the vote from a stopped node.
func (c *Client) Remove(ctx context.Context, address string) error {
	_, err := call(ctx, c, wire.KmstClient.Remove, &wire.RemoveRequest{Address: address})
	return err
}
