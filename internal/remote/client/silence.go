package client

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptrace"
	"net/textproto"
	"time"

	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// leastSilence is how long a node may be silent however little patience the client has. It allows for a few late pulses.
const leastSilence = 4 * wire.PulseEvery

// silence is the error of a call that a node has taken, and of which nothing more was heard for so long.
type silence time.Duration

func (s silence) Error() string {
	return fmt.Sprintf("the node took the call, and was silent for %v", time.Duration(s))
}

// attentive makes requests, and gives one up when the node has been silent for too long. A call
// may rightly take any time, so it asks for pulses, which a node sends while it gets on with its work.
type attentive struct {
	transport http.RoundTripper
	limit     time.Duration
}

// newAttentive leaves the client enough of its patience to try each server, and any one three times.
func newAttentive(transport http.RoundTripper, patience time.Duration, servers int) attentive {
	return attentive{transport, max(patience/time.Duration(max(servers, 3)), leastSilence)}
}

func (a attentive) Do(request *http.Request) (*http.Response, error) {
	ctx, cancel := context.WithCancelCause(request.Context())
	alarm := time.AfterFunc(a.limit, func() { cancel(silence(a.limit)) })
	trace := &httptrace.ClientTrace{Got1xxResponse: func(int, textproto.MIMEHeader) error {
		alarm.Reset(a.limit)
		return nil
	}}
	request = request.Clone(httptrace.WithClientTrace(ctx, trace))
	request.Header.Set(wire.PulseHeader, "1")
	response, err := a.transport.RoundTrip(request)
	alarm.Stop()
	if err != nil {
		defer cancel(nil)
		return nil, explained(ctx, err)
	}
	// Once a response has begun there are no pulses, but an idle stream has empty messages.
	response.Body = &attendedBody{response.Body, ctx, cancel, max(a.limit, wire.WatchPulse+leastSilence)}
	return response, nil
}

// explained puts a silence in place of the cancellation that it caused.
func explained(ctx context.Context, err error) error {
	if cause, ok := errors.AsType[silence](context.Cause(ctx)); ok {
		return cause
	}
	return err
}

// attendedBody counts only the time spent in Read, so a slow reader is not taken for a silent node.
type attendedBody struct {
	io.ReadCloser
	ctx    context.Context
	cancel context.CancelCauseFunc
	limit  time.Duration
}

func (b *attendedBody) Read(p []byte) (int, error) {
	alarm := time.AfterFunc(b.limit, func() { b.cancel(silence(b.limit)) })
	defer alarm.Stop()
	n, err := b.ReadCloser.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = explained(b.ctx, err)
	}
	return n, err
}

func (b *attendedBody) Close() error {
	defer b.cancel(nil)
	return b.ReadCloser.Close()
}
