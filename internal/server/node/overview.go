package node

import (
	"context"
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	dto "github.com/prometheus/client_model/go"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/server/statuspage"
)

// A graph that is busy for longer than this keeps its last weight until the next sample.
const weighPatience = 2 * callTime

// serveOverview gives the status page its data. Without a reign, that is only this node's view of the members.
func (f *front) serveOverview(w http.ResponseWriter, request *http.Request) {
	r := reignOf(request.Context())
	var overview statuspage.Overview
	if r != nil {
		var graphs []statuspage.Graph
		for _, g := range r.replica.Store.Graphs() {
			if g.Listed() {
				i := r.info(g)
				graphs = append(graphs, statuspage.Graph{ID: i.Id, Name: i.Graph, T: i.T, Vertices: i.Vertices, Edges: i.Edges, Swaps: i.Swaps, Suspended: i.Suspended})
			}
		}
		overview = r.recent.Overview(time.Now(), graphs)
	}
	var members []model.Member
	for _, s := range f.status(r) {
		members = append(members, s.Model())
	}
	overview.SetMembers(members)
	statuspage.ServeData(w, overview)
}

func (r *reign) sampleCounts() {
	read := func(metric prometheus.Metric) *dto.Metric {
		value := new(dto.Metric)
		_ = metric.Write(value) // a plain counter or histogram cannot fail
		return value
	}
	counts := statuspage.Counts{
		Operations: uint64(read(r.metrics.operations).Counter.GetValue()),
		Moves:      uint64(read(r.metrics.moves).Counter.GetValue()),
		Commits:    read(r.metrics.commits).Histogram.GetSampleCount(),
		Swaps:      map[string]uint64{},
	}
	for _, g := range r.replica.Store.Graphs() {
		if g.Ready {
			counts.Swaps[g.Id] = g.Progress.GetSwaps() - g.Settings.GetSwaps() // a restored graph brings some along
		}
	}
	r.recent.Count(time.Now(), counts)
}

// sampleWeights builds no engine, and takes a graph's turn only if it has changed.
func (r *reign) sampleWeights() {
	for _, s := range r.allServed() {
		g := r.replica.Store.Graph(s.id)
		if !g.Listed() || r.recent.Weighed(g.Id, g.Version) {
			continue
		}
		ctx, cancel := context.WithTimeout(r.ctx, weighPatience)
		_ = s.with(ctx, func() error { // or else next time
			if l := s.live; l != nil {
				r.recent.Weigh(time.Now(), g.Id, l.version, l.state.Summary().Weight)
			}
			return nil
		})
		cancel()
	}
}
