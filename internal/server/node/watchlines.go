package node

import (
	"encoding/json"
	"net/http"
	"net/url"
	"strconv"

	"connectrpc.com/connect"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// watchPath is the route that gives a graph's events as JSON Lines, for callers such as curl.
const watchPath = "/watch"

// eventLine is an event as `kmst watch --json` prints it.
type eventLine struct {
	Type     string     `json:"type"`
	Sequence uint64     `json:"seq"`
	T        float64    `json:"t"`
	Out      [][]string `json:"out"`
	In       [][]string `json:"in"`
	// Weight is nil if the total is beyond float64.
	Weight *float64 `json:"weight"`
}

// errorLine ends a stream whose status has already been sent.
type errorLine struct {
	Type    string `json:"type"`
	Code    string `json:"code"`
	Message string `json:"message"`
}

func newEventLine(sequence uint64, r *wire.Record) eventLine {
	line := eventLine{Type: "change", Sequence: sequence, T: model.Unsigned(r.T), Out: edgeLists(r.Out), In: edgeLists(r.In)}
	if r.Type == wire.Record_TYPE_SWAP {
		line.Type = "swap"
	}
	if model.Finite(r.Weight) {
		line.Weight = new(model.Unsigned(r.Weight))
	}
	return line
}

func edgeLists(names []*wire.Name) [][]string {
	lists := make([][]string, len(names))
	for i, n := range names {
		lists[i] = []string{n.U, n.V}
		if n.Key != "" {
			lists[i] = append(lists[i], n.Key)
		}
	}
	return lists
}

func parseWatchQuery(query string) (*wire.WatchRequest, error) {
	values, err := url.ParseQuery(query)
	if err != nil {
		return nil, model.Invalidf("the query cannot be read: %v", err)
	}
	for name := range values {
		if name != "graph" && name != "from" {
			return nil, model.Invalidf("%s takes graph and from, and not %s", watchPath, model.Quote(name))
		}
	}
	request := &wire.WatchRequest{Graph: values.Get("graph")}
	if request.Graph == "" {
		return nil, model.Invalidf("name a graph, as in %s?graph=NAME&from=1", watchPath)
	}
	if values.Has("from") {
		request.From, err = strconv.ParseUint(values.Get("from"), 10, 64)
		if err != nil {
			return nil, model.Invalidf("from is %s, and must be the number of a record", model.Quote(values.Get("from")))
		}
	}
	return request, nil
}

func (f *front) serveWatchLines(w http.ResponseWriter, r *http.Request) {
	request, err := parseWatchQuery(r.URL.RawQuery)
	if err != nil {
		f.refuse(w, r, err)
		return
	}
	lines, begun := json.NewEncoder(w), false
	lines.SetEscapeHTML(false)
	err = leadershipOf(r.Context()).watch(r.Context(), request, func(response *wire.WatchResponse) error {
		if !begun {
			w.Header().Set("Content-Type", "application/jsonl; charset=utf-8")
			w.Header().Set("X-Content-Type-Options", "nosniff")
			w.Header().Set("Cross-Origin-Resource-Policy", "same-origin")
			w.Header().Set("Cache-Control", "no-store")
			begun = true
		}
		for i, record := range response.Records {
			if err := lines.Encode(newEventLine(response.From+uint64(i), record)); err != nil {
				return err
			}
		}
		return http.NewResponseController(w).Flush()
	})
	if !begun {
		f.refuse(w, r, err)
		return
	}
	_ = lines.Encode(errorLine{"error", connect.CodeOf(wire.Coded(err)).String(), err.Error()}) // This fails only if the caller has gone.
}
