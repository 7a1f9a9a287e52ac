package actors

import (
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"github.com/kinetic-mst/kmst/internal/remote/trust"
	"github.com/kinetic-mst/kmst/messages"
)

// echo answers each message of a call with itself.
func echo(stream grpc.ServerStream) error {
	for {
		m := new(messages.Open)
		if err := stream.RecvMsg(m); err != nil {
			return err
		}
		if m.Graph == "" {
			panic("no graph")
		}
		if err := stream.SendMsg(m); err != nil {
			return err
		}
	}
}

// The member calls itself, since a process can have only one runtime.
func TestCallsAreServedUntilTheyAreHungUp(t *testing.T) {
	if !alone(t) {
		return
	}
	rt, err := listen(trust.NewSecret())
	check(t, err)
	address := rt.system.Address()
	call := func(graph string) (grpc.ClientStream, error) {
		conn, err := rt.Connect(address)
		if err != nil {
			return nil, err
		}
		stream, err := conn.NewStream(t.Context(), &grpc.StreamDesc{ClientStreams: true, ServerStreams: true}, "/test/Echo")
		check(t, err)
		_ = stream.SendMsg(&messages.Open{Graph: graph}) // Only RecvMsg tells why this fails.
		answer := new(messages.Open)
		err = stream.RecvMsg(answer)
		if err == nil && answer.Graph != graph {
			t.Errorf("the answer is %v", answer)
		}
		return stream, err
	}

	_, err = call("g")
	fails(t, err, "the node is starting")
	rt.HandleCalls(echo)
	if _, err := call(""); status.Code(err) != codes.InvalidArgument {
		t.Errorf("a handler's panic gives %v", err)
	}
	for _, end := range []func(){func() { rt.Forget(address) }, rt.Close} {
		stream, err := call("g")
		check(t, err)
		end()
		if stream.RecvMsg(new(messages.Open)) == nil {
			t.Error("the call goes on")
		}
	}
	_, err = rt.Connect(address)
	fails(t, err, "the node is stopping")
}
