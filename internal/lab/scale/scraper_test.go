package scale

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/kinetic-mst/kmst/internal/remote/client"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

func serve(t *testing.T, handler http.HandlerFunc) (address string) {
	server := httptest.NewUnstartedServer(handler)
	server.Config.Protocols = new(http.Protocols)
	server.Config.Protocols.SetUnencryptedHTTP2(true)
	server.Start()
	t.Cleanup(server.Close)
	return server.Listener.Addr().String()
}

func serveNode(t *testing.T, id string, sent int) (address string) {
	return serve(t, func(w http.ResponseWriter, _ *http.Request) {
		fmt.Fprintf(w, `kmst_node_info{address="a:1",boot="1",id=%q} 1
# TYPE kmst_sent_bytes_total counter
kmst_sent_bytes_total{port="actors"} 999
kmst_sent_bytes_total{port="raft"} %d
`, id, sent)
	})
}

func TestScraperFindsNodesByTheirIDs(t *testing.T) {
	first, published := serveNode(t, "direct", 1), serveNode(t, "hidden", 2)
	hangsUp := serve(t, func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) })
	nodes := []*wire.NodeStatus{
		{Id: "direct", Address: first},
		{Id: "hidden", Address: hangsUp},
		{Id: "lost", Address: hangsUp},
		{Id: "mistaken", Address: first},
		{Id: "garbled", Address: serve(t, func(w http.ResponseWriter, _ *http.Request) { fmt.Fprintln(w, "<html>") })},
		{Id: "redirected", Address: serve(t, http.RedirectHandler("http://"+serveNode(t, "redirected", 3)+"/metrics", http.StatusFound).ServeHTTP)},
	}
	transport := client.NewTransport(nil)
	defer transport.CloseIdleConnections()
	s := newScraper(t.Context(), transport, nodes, []string{hangsUp, first, published})
	readings := s.read(t.Context())
	for i, want := range []float64{1, 2, unknown, unknown, unknown, unknown} {
		if got := readings[i].value(raftSent); fmt.Sprint(got) != fmt.Sprint(want) || (s.misses[i] == nil) != known(want) {
			t.Errorf("%s: got %v and the miss %v, want %v", nodes[i].Id, got, s.misses[i], want)
		}
	}
	if got := readings[0].value(peakBytes); known(got) {
		t.Errorf("an absent series is %v", got)
	}
}
