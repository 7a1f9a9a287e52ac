package node

import (
	"context"
	"net/http"
	"path"
	"sync/atomic"
	"time"

	"connectrpc.com/connect"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promauto"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/kinetic-mst/kmst/internal/engine/meter"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

type metrics struct {
	handler                                     http.Handler
	calls, refusals                             *prometheus.CounterVec
	callTimes                                   *prometheus.HistogramVec
	commits                                     prometheus.Histogram
	operations, builds, kept, moves, ownerMoves prometheus.Counter
	relayed                                     prometheus.Counter
}

func newMetrics(n *node) *metrics {
	meter.StartTiming()
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}), placement{n}, usage{n})
	add := promauto.With(registry)
	gauge := func(name, help string, value func() int64) {
		add.NewGaugeFunc(prometheus.GaugeOpts{Name: name, Help: help}, func() float64 { return float64(value()) })
	}
	gauge("kmst_leader", "1 if this node leads.", func() int64 { return int64(min(n.replica.Leading(), 1)) })
	gauge("kmst_nodes_alive", "The live nodes that this one knows, itself included.", func() int64 { return int64(len(n.alive())) })
	gauge("kmst_graphs", "The graphs in this node's store, temporary ones included.", func() int64 { return int64(len(n.replica.Store.Graphs())) })
	gauge("kmst_coordinators", "The graphs whose coordinator this node runs.", func() int64 { return int64(n.owner.Count()) })
	gauge("kmst_applied_index", "The last entry of the log that this node has applied.", func() int64 { return int64(n.replica.Applied()) })
	gauge("kmst_store_bytes", "The size of this node's store on disk.", n.replica.Store.Size)
	gauge("kmst_disk_free_bytes", "The free space under the data directory.", n.replica.FreeSpace)

	counter := func(name, help string) prometheus.Counter {
		return add.NewCounter(prometheus.CounterOpts{Name: name, Help: help})
	}
	total := func(name, help string, count *atomic.Int64) {
		add.NewCounterFunc(prometheus.CounterOpts{Name: name, Help: help}, func() float64 { return float64(count.Load()) })
	}
	total("kmst_eras_total", "Eras of long sweeps that this node has begun to solve.", &n.owner.Eras)
	total("kmst_mended_clusters_total", "Lost clusters that this node's coordinators have rebuilt.", &n.owner.Mended)
	total("kmst_jobs_total", "Jobs of a series or a track that this node has solved.", &n.solvers.Solved)
	gauge("kmst_job_bytes", "The memory that is set aside for the jobs at this node.", n.solvers.Reserved)
	seconds := prometheus.ExponentialBuckets(0.0005, 4, 9)
	return &metrics{
		handler:    promhttp.HandlerFor(registry, promhttp.HandlerOpts{}),
		calls:      add.NewCounterVec(prometheus.CounterOpts{Name: "kmst_calls_total", Help: "Calls that this node has served."}, []string{"method", "code"}),
		refusals:   add.NewCounterVec(prometheus.CounterOpts{Name: "kmst_refusals_total", Help: "Calls that were turned away unread."}, []string{"code"}),
		callTimes:  add.NewHistogramVec(prometheus.HistogramOpts{Name: "kmst_call_seconds", Help: "The time of a call.", Buckets: seconds}, []string{"method"}),
		commits:    add.NewHistogram(prometheus.HistogramOpts{Name: "kmst_commit_seconds", Help: "The time of a Raft commit.", Buckets: seconds}),
		operations: counter("kmst_operations_total", "Operations in the commits of this node as leader."),
		builds:     counter("kmst_engine_builds_total", "Engines that this node has had built from the store, as leader."),
		kept:       counter("kmst_engines_kept_total", "Engines that this node has taken over as leader, with no need to build them."),
		ownerMoves: counter("kmst_coordinator_moves_total", "Coordinators that this node has moved, as leader."),
		moves:      counter("kmst_cluster_moves_total", "Clusters that this node has had moved, as leader."),
		relayed:    counter("kmst_relayed_jobs_total", "Jobs that this node has passed on to another."),
	}
}

// placement reports what each node hosts, which only the leader knows.
type placement struct{ *node }

var (
	hostedClusters = prometheus.NewDesc("kmst_hosted_clusters", "The clusters on a node.", []string{"node"}, nil)
	hostedEdges    = prometheus.NewDesc("kmst_hosted_edges", "The edges on a node.", []string{"node"}, nil)
)

func (placement) Describe(out chan<- *prometheus.Desc) { out <- hostedClusters; out <- hostedEdges }

func (p placement) Collect(out chan<- prometheus.Metric) {
	lead, seen := p.leadership.Load(), map[string]bool{}
	for _, s := range p.status(lead) {
		if lead != nil && s.Alive && !seen[s.Address] {
			seen[s.Address] = true
			out <- prometheus.MustNewConstMetric(hostedClusters, prometheus.GaugeValue, float64(s.Clusters), s.Address)
			out <- prometheus.MustNewConstMetric(hostedEdges, prometheus.GaugeValue, float64(s.Edges), s.Address)
		}
	}
}

// outcomes is the interceptor that gives errors their codes, and counts calls.
type outcomes struct{ *metrics }

func (o outcomes) note(spec connect.Spec, err error) error {
	code := "ok"
	err = wire.Coded(err)
	if err != nil {
		code = connect.CodeOf(err).String()
	}
	o.calls.WithLabelValues(path.Base(spec.Procedure), code).Inc()
	return err
}

func (o outcomes) WrapUnary(next connect.UnaryFunc) connect.UnaryFunc {
	return func(ctx context.Context, request connect.AnyRequest) (connect.AnyResponse, error) {
		start := time.Now()
		response, err := next(ctx, request)
		o.callTimes.WithLabelValues(path.Base(request.Spec().Procedure)).Observe(time.Since(start).Seconds())
		return response, o.note(request.Spec(), err)
	}
}

func (o outcomes) WrapStreamingHandler(next connect.StreamingHandlerFunc) connect.StreamingHandlerFunc {
	return func(ctx context.Context, conn connect.StreamingHandlerConn) error {
		return o.note(conn.Spec(), next(ctx, conn))
	}
}

func (outcomes) WrapStreamingClient(next connect.StreamingClientFunc) connect.StreamingClientFunc {
	return next
}
