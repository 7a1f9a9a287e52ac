//go:build unix

package e2e

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"

	"google.golang.org/grpc"
	"google.golang.org/grpc/credentials/insecure"
	health "google.golang.org/grpc/health/grpc_health_v1"
	reflection "google.golang.org/grpc/reflection/grpc_reflection_v1"
	"google.golang.org/protobuf/proto"
	"google.golang.org/protobuf/types/descriptorpb"

	"github.com/kinetic-mst/kmst/internal/lab/fleet"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// These callers have none of kmst's code: gRPC's own client with its defaults, and HTTP/1.1 as curl speaks it.
func TestStockClients(t *testing.T) {
	t.Parallel()
	d := found(t, 2)
	follower := d.except(d.leader(t, 2))[0]
	conn, err := grpc.NewClient(follower.Address, grpc.WithTransportCredentials(insecure.NewCredentials()), grpc.WithNoProxy())
	must(t, err)
	defer conn.Close()
	t.Run("health", func(t *testing.T) { awaitHealth(t, conn, health.HealthCheckResponse_SERVING) })
	t.Run("reflection", func(t *testing.T) { reflects(t, conn) })
	t.Run("a large forest", func(t *testing.T) { streamsAForest(t, d, conn) })
	t.Run("curl", func(t *testing.T) { servesCurl(t, d, follower) })
	t.Run("no leader", func(t *testing.T) {
		kill(t, d.except(follower)...)
		awaitHealth(t, conn, health.HealthCheckResponse_NOT_SERVING)
	})
}

func awaitHealth(t *testing.T, conn *grpc.ClientConn, want health.HealthCheckResponse_ServingStatus) {
	for _, service := range []string{"", wire.KmstName} {
		eventually(t, func() error {
			got, err := health.NewHealthClient(conn).Check(bounded(t), &health.HealthCheckRequest{Service: service})
			return unless(got.GetStatus() == want, "the health of %q is %v, %v", service, got, err)
		})
	}
}

func reflects(t *testing.T, conn *grpc.ClientConn) {
	stream, err := reflection.NewServerReflectionClient(conn).ServerReflectionInfo(bounded(t))
	must(t, err)
	must(t, stream.Send(&reflection.ServerReflectionRequest{MessageRequest: &reflection.ServerReflectionRequest_ListServices{}}))
	services, err := stream.Recv()
	must(t, err)
	name := services.GetListServicesResponse().Service[0].Name
	must(t, stream.Send(&reflection.ServerReflectionRequest{MessageRequest: &reflection.ServerReflectionRequest_FileContainingSymbol{FileContainingSymbol: name}}))
	files, err := stream.Recv()
	must(t, err)
	var file descriptorpb.FileDescriptorProto
	must(t, proto.Unmarshal(files.GetFileDescriptorResponse().FileDescriptorProto[0], &file))
	if name != wire.KmstName || file.Service[0].Method[0].GetName() != "Load" {
		t.Errorf("the service %s is %v", name, file.Service)
	}
}

// The forest has 6 MB, and gRPC takes 4 MiB in one message.
func streamsAForest(t *testing.T, d deployment, conn *grpc.ClientConn) {
	const edges = 3000
	name := func(v int) string { return fmt.Sprintf("%01000d", v) }
	var path strings.Builder
	for v := range edges {
		fmt.Fprintf(&path, "%s %s %d 0.5\n", name(v+1), name(v), -v)
	}
	d.kmst(t, "sweep", tempFile(t, path.String()), "--graph", "path", "--to", "3").succeeds()
	eventually(t, func() error {
		stream, err := conn.NewStream(bounded(t), &grpc.StreamDesc{ServerStreams: true}, wire.KmstForestProcedure)
		must(t, err)
		must(t, errors.Join(stream.SendMsg(&wire.ForestRequest{Graph: "path"}), stream.CloseSend()))
		for v := 0; ; {
			var response wire.ForestResponse
			if err := stream.RecvMsg(&response); err != nil {
				return unless(errors.Is(err, io.EOF) && v == edges, "after %d edges: %v", v, err)
			}
			for _, got := range response.Edges {
				if want := (&wire.Edge{U: name(v + 1), V: name(v), W: float64(-v), Slope: 0.5}); !proto.Equal(got, want) || response.T != 3 {
					t.Fatalf("edge %d at t = %v is %v", v, response.T, got)
				}
				v++
			}
		}
	})
}

func servesCurl(t *testing.T, d deployment, n *fleet.Node) {
	first := `{"graph":"net","id":"n","more":true,"edges":[{"u":"a","v":"b","w":1},{"u":"b","v":"c","w":2,"slope":1}]}`
	second := `{"graph":"net","id":"n","part":1,"edges":[{"u":"a","v":"c","key":"k","w":3}]}`
	for _, part := range []string{first, second, first, second} {
		call(t, n, "LoadEdges", part).is(t, http.StatusOK, `"n"`)
	}
	call(t, n, "LoadEdges", `{"graph":"twice","edges":[{"u":"a","v":"b"},{"u":"b","v":"a"}]}`).is(t, http.StatusBadRequest, "listed twice")
	apply(t, n, `{"graph":"net","client":"c","ops":[{"advance":2},{"del":{"u":"a","v":"b"}}]}`)
	watching := func(query string) reply {
		return insist(t, plainHTTP, func() *http.Request { return getRequest(t, n, "/watch?"+query) })
	}
	watching("graph=absent").is(t, http.StatusNotFound, "not_found")
	watching("graph=net&form=1").is(t, http.StatusBadRequest, "form")
	watching("graph=net&from=x").is(t, http.StatusBadRequest, "number of a record")

	response, err := plainHTTP.RoundTrip(getRequest(t, n, "/watch?graph=net&from=1"))
	must(t, err)
	defer response.Body.Close()
	command, lines := d.kmst(t, "watch", "net", "--from", "1", "--json"), bufio.NewReader(response.Body)
	command.hear("change")
	swap, _ := lines.ReadString('\n')
	change, _ := lines.ReadString('\n')
	same(t, "the events", swap+change, command.heard.String())
	d.kmst(t, "drop", "net").succeeds()
	if rest, _ := io.ReadAll(lines); !strings.HasPrefix(string(rest), `{"type":"error","code":`) {
		t.Errorf("after the drop comes %q", rest)
	}
}
