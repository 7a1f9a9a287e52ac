package client

import (
	"context"
	"errors"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// serveCalls starts a node that does something with each call, and then answers it with an empty message.
func serveCalls(t *testing.T, work func(http.ResponseWriter, *http.Request)) (address string) {
	server := httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		work(w, r)
		w.Header().Set("Content-Type", "application/proto")
	}))
	server.Config.Protocols = new(http.Protocols)
	server.Config.Protocols.SetUnencryptedHTTP2(true)
	server.Start()
	t.Cleanup(server.Close)
	return server.Listener.Addr().String()
}

func staySilent(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }

// list fails with the context's error only if the client has hung.
func list(t *testing.T, patience time.Duration, servers ...string) error {
	c, err := New(servers, nil, patience)
	if err != nil {
		t.Fatal(err)
	}
	defer c.Close()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	_, err = c.List(ctx)
	return err
}

func TestSilentNodeUsesUpThePatience(t *testing.T) {
	t.Parallel()
	calls := make(chan struct{}, 100)
	address := serveCalls(t, func(w http.ResponseWriter, r *http.Request) {
		calls <- struct{}{}
		staySilent(w, r)
	})
	err := list(t, leastSilence, address)
	if !errors.Is(err, model.ErrUnavailable) || !strings.Contains(err.Error(), "silent") || len(calls) != 1 {
		t.Errorf("got %v after %d calls", err, len(calls))
	}
}

func TestSilentNodeIsLeftForTheNext(t *testing.T) {
	t.Parallel()
	if err := list(t, 3*leastSilence, serveCalls(t, staySilent), serveCalls(t, func(http.ResponseWriter, *http.Request) {})); err != nil {
		t.Error(err)
	}
}

func TestPulsesKeepALongCallAlive(t *testing.T) {
	t.Parallel()
	address := serveCalls(t, func(w http.ResponseWriter, r *http.Request) {
		for start := time.Now(); time.Since(start) < 2*leastSilence; time.Sleep(wire.PulseEvery / 10) {
			if r.Header.Get(wire.PulseHeader) != "" {
				w.WriteHeader(http.StatusProcessing)
			}
		}
	})
	if err := list(t, time.Millisecond, address); err != nil {
		t.Error(err)
	}
}
