package peer

import (
	"context"
	"errors"
	"fmt"
	"net"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/test/bufconn"

	"github.com/kinetic-mst/kmst/internal/model"
)

const serverAddress = "server"

var errPlanted = errors.New("a planted failure")

type sendFunc = func(*Ages) error

func newServer(serve func(context.Context, *Target, sendFunc) error) *Network {
	n := NewNetwork(serverAddress, func(string) (grpc.ClientConnInterface, error) { return nil, errPlanted })
	Forest.Serve(n, serve)
	return n
}

// callerOf returns the network of another node, whose calls go through memory to a handler.
func callerOf(t *testing.T, handle func(grpc.ServerStream) error) *Network {
	t.Helper()
	listener := bufconn.Listen(1 << 16)
	server := grpc.NewServer(grpc.UnknownServiceHandler(func(_ any, stream grpc.ServerStream) error { return handle(stream) }))
	go func() { _ = server.Serve(listener) }() // It ends when the server is stopped.
	t.Cleanup(server.Stop)
	conn, err := grpc.NewClient("passthrough:///"+serverAddress, grpc.WithTransportCredentials(insecure.NewCredentials()),
		grpc.WithContextDialer(func(ctx context.Context, _ string) (net.Conn, error) { return listener.DialContext(ctx) }))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = conn.Close() }) // This fails only if it is closed already.
	return NewNetwork("caller", func(string) (grpc.ClientConnInterface, error) { return conn, nil })
}

// bothWays runs a test with a node that calls itself, and with one that calls another.
// Each runs on a false clock, and fails if it leaves a goroutine behind.
func bothWays(t *testing.T, test func(t *testing.T, callerFor func(server *Network) *Network)) {
	t.Run("local", func(t *testing.T) {
		synctest.Test(t, func(t *testing.T) { test(t, func(server *Network) *Network { return server }) })
	})
	t.Run("remote", func(t *testing.T) {
		synctest.Test(t, func(t *testing.T) { test(t, func(server *Network) *Network { return callerOf(t, server.Handle) }) })
	})
}

// counting sends so many responses as the request's version says. Each lists the numbers before its own, so the first is empty.
func counting(_ context.Context, request *Target, send sendFunc) error {
	var ages []uint64
	for i := range request.Version {
		if err := send(&Ages{Ages: slices.Clone(ages)}); err != nil {
			return err
		}
		ages = append(ages, i)
	}
	return nil
}

// lengths makes a call, and returns the length of each response.
func lengths(ctx context.Context, caller *Network, version uint64) (all []int, err error) {
	err = Forest.Stream(ctx, caller, serverAddress, &Target{Version: version}, func(response *Ages) error {
		all = append(all, len(response.Ages))
		return nil
	})
	return all, err
}

func checkUnavailable(t *testing.T, err error, text string) {
	t.Helper()
	if !errors.Is(err, model.ErrUnavailable) || !strings.Contains(err.Error(), text) || !strings.Contains(err.Error(), serverAddress) {
		t.Errorf("the error is %v, want one that is unavailable, names the node and says %q", err, text)
	}
}

func TestCallGetsItsResponse(t *testing.T) {
	bothWays(t, func(t *testing.T, callerFor func(*Network) *Network) {
		server := newServer(counting)
		List.Answer(server, func(_ context.Context, leader *Leader) (*Engines, error) {
			return &Engines{Engines: []*Engine{{Epoch: leader.Term}}}, nil
		})
		caller := callerFor(server)
		for _, term := range []uint64{0, 7} {
			response, err := List.Call(t.Context(), caller, serverAddress, &Leader{Term: term})
			if err != nil || response.Engines[0].Epoch != term {
				t.Errorf("the response to %d is %v, %v", term, response, err)
			}
		}
	})
}

func TestStreamKeepsItsOrderAndItsEmptyResponses(t *testing.T) {
	bothWays(t, func(t *testing.T, callerFor func(*Network) *Network) {
		caller := callerFor(newServer(counting))
		for _, want := range [][]int{nil, {0}, {0, 1, 2, 3}} {
			if got, err := lengths(t.Context(), caller, uint64(len(want))); err != nil || !slices.Equal(got, want) {
				t.Errorf("the responses have the lengths %v, %v; want %v", got, err, want)
			}
		}
	})
}

func TestOnlyALimitKeepsItsCause(t *testing.T) {
	bothWays(t, func(t *testing.T, callerFor func(*Network) *Network) {
		failures := []error{fmt.Errorf("%w: too much", model.ErrLimit), errPlanted, model.ErrInvalid}
		caller := callerFor(newServer(func(_ context.Context, request *Target, send sendFunc) error {
			return errors.Join(send(new(Ages)), failures[request.Version])
		}))
		for i, failure := range failures {
			got, err := lengths(t.Context(), caller, uint64(i))
			if len(got) != 1 || errors.Is(err, model.ErrInvalid) {
				t.Errorf("%v comes after %d responses as %v", failure, len(got), err)
			}
			if !errors.Is(failure, model.ErrLimit) {
				checkUnavailable(t, err, failure.Error())
			} else if !errors.Is(err, model.ErrLimit) || errors.Is(err, model.ErrUnavailable) || err.Error() != failure.Error() {
				t.Errorf("%v comes as %v", failure, err)
			}
		}
	})
}

func TestPanicFailsOnlyItsCall(t *testing.T) {
	bothWays(t, func(t *testing.T, callerFor func(*Network) *Network) {
		server := newServer(func(ctx context.Context, request *Target, send sendFunc) error {
			if request.Version == 0 {
				panic(errPlanted)
			}
			return counting(ctx, request, send)
		})
		defer server.Close()
		caller := callerFor(server)
		_, err := lengths(t.Context(), caller, 0)
		checkUnavailable(t, err, "has a fault: "+errPlanted.Error())
		if got, err := lengths(t.Context(), caller, 2); err != nil || len(got) != 2 {
			t.Errorf("the next call gets %v, %v", got, err)
		}
	})
}

func TestErrorOfAVisitorEndsTheHandler(t *testing.T) {
	bothWays(t, func(t *testing.T, callerFor func(*Network) *Network) {
		ended := make(chan error)
		caller := callerFor(newServer(func(ctx context.Context, _ *Target, send sendFunc) error {
			err := send(new(Ages))
			<-ctx.Done()
			ended <- send(new(Ages))
			return err
		}))
		err := Forest.Stream(t.Context(), caller, serverAddress, new(Target), func(*Ages) error { return errPlanted })
		if !errors.Is(err, errPlanted) || errors.Is(err, model.ErrUnavailable) {
			t.Errorf("the error is %v", err)
		}
		if <-ended == nil {
			t.Error("the handler can still send")
		}
	})
}

func TestCallerGivesUpWhileTheHandlerGoesOn(t *testing.T) {
	bothWays(t, func(t *testing.T, callerFor func(*Network) *Network) {
		release, cancelled := make(chan struct{}), make(chan bool)
		caller := callerFor(newServer(func(ctx context.Context, _ *Target, _ sendFunc) error {
			<-release
			cancelled <- ctx.Err() != nil
			return nil
		}))
		ctx, cancel := context.WithCancelCause(t.Context())
		time.AfterFunc(time.Second, func() { cancel(errPlanted) })
		_, err := lengths(ctx, caller, 0)
		checkUnavailable(t, err, errPlanted.Error())
		synctest.Wait()
		close(release)
		if !<-cancelled {
			t.Error("the handler was not told")
		}
	})
}

func TestLongWorkAndASlowVisitorAreNotSilence(t *testing.T) {
	bothWays(t, func(t *testing.T, callerFor func(*Network) *Network) {
		caller := callerFor(newServer(func(ctx context.Context, request *Target, send sendFunc) error {
			return counting(ctx, request, func(response *Ages) error {
				time.Sleep(10 * patience)
				return send(response)
			})
		}))
		visits := 0
		err := Forest.Stream(t.Context(), caller, serverAddress, &Target{Version: 2}, func(*Ages) error {
			time.Sleep(3 * patience)
			visits++
			return nil
		})
		if err != nil || visits != 2 {
			t.Errorf("there were %d visits, and then %v", visits, err)
		}
	})
}

func TestSilentNodeIsGivenUp(t *testing.T) {
	for _, pulses := range []int{0, 3} {
		synctest.Test(t, func(t *testing.T) {
			caller := callerOf(t, func(stream grpc.ServerStream) error {
				for range pulses {
					time.Sleep(time.Second)
					if err := stream.SendMsg(new(frame)); err != nil {
						return err
					}
				}
				<-stream.Context().Done()
				return nil
			})
			start := time.Now()
			got, err := lengths(t.Context(), caller, 1)
			checkUnavailable(t, err, errSilent.Error())
			if took, want := time.Since(start), time.Duration(pulses)*time.Second+patience; took != want || got != nil {
				t.Errorf("after %d pulses, the call got %v and took %v, want %v", pulses, got, took, want)
			}
		})
	}
}

func TestCallThatCannotBeServedIsUnavailable(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		_, err := Stop.Call(t.Context(), callerOf(t, newServer(counting).Handle), serverAddress, new(Target))
		checkUnavailable(t, err, "not served")
		unconnected := NewNetwork("caller", func(string) (grpc.ClientConnInterface, error) { return nil, errPlanted })
		_, err = lengths(t.Context(), unconnected, 1)
		checkUnavailable(t, err, errPlanted.Error())
	})
}

func TestCloseWaitsForItsHandlersAndRefusesLaterCalls(t *testing.T) {
	bothWays(t, func(t *testing.T, callerFor func(*Network) *Network) {
		started, tidied := make(chan struct{}), false
		server := newServer(func(ctx context.Context, _ *Target, _ sendFunc) error {
			close(started)
			<-ctx.Done()
			tidied = true
			return errPlanted
		})
		caller, failure := callerFor(server), make(chan error)
		go func() {
			_, err := lengths(t.Context(), caller, 0)
			failure <- err
		}()
		<-started
		server.Close()
		if !tidied {
			t.Error("the network has closed before its handler ended")
		}
		checkUnavailable(t, <-failure, errPlanted.Error())
		_, err := lengths(t.Context(), caller, 0)
		checkUnavailable(t, err, "the node is stopping")
	})
}
