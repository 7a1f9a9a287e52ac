package node

import (
	"net/http"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	dto "github.com/prometheus/client_model/go"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/server/statuspage"
)

// serveOverview gives the status page its data. On a node that does not lead, that is only this node's view of the members.
func (f *front) serveOverview(w http.ResponseWriter, request *http.Request) {
	lead := leadershipOf(request.Context())
	var overview statuspage.Overview
	if lead != nil {
		var graphs []statuspage.Graph
		for _, g := range lead.replica.Store.Graphs() {
			if g.Listed() {
				i := lead.info(g)
				graphs = append(graphs, statuspage.Graph{ID: i.Id, Name: i.Graph, T: i.T, Vertices: i.Vertices, Edges: i.Edges, Swaps: i.Swaps, Suspended: i.Suspended})
			}
		}
		overview = lead.recent.Overview(time.Now(), graphs)
	}
	var members []model.Member
	for _, s := range f.status(lead) {
		members = append(members, s.Model())
	}
	overview.SetMembers(members)
	statuspage.ServeData(w, overview)
}

func (lead *leadership) sampleCounts() {
	read := func(metric prometheus.Metric) *dto.Metric {
		value := new(dto.Metric)
		_ = metric.Write(value) // Reading a plain counter or histogram cannot fail.
		return value
	}
	counts := statuspage.Counts{
		Operations: uint64(read(lead.metrics.operations).Counter.GetValue()),
		Moves:      uint64(read(lead.metrics.moves).Counter.GetValue()),
		Commits:    read(lead.metrics.commits).Histogram.GetSampleCount(),
		Swaps:      map[string]uint64{},
	}
	for _, g := range lead.replica.Store.Graphs() {
		if g.Ready {
			counts.Swaps[g.Id] = g.Progress.GetSwaps() - g.Settings.GetSwaps() // A restored graph brings earlier swaps along.
		}
	}
	lead.recent.Count(time.Now(), counts)
}

// sampleWeights takes the weights as the owners last gave them.
func (lead *leadership) sampleWeights() {
	for _, t := range lead.tenures() {
		g, state := lead.replica.Store.Graph(t.engine.Graph), t.state.Load()
		if g.Listed() && state != nil && !lead.recent.Weighed(g.Id, state.Version) {
			lead.recent.Weigh(time.Now(), g.Id, state.Version, state.Weight)
		}
	}
}
