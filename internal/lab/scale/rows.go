package scale

import (
	"math"
	"slices"
	"strconv"

	"github.com/kinetic-mst/kmst/messages"
)

// Field is a column of a row. It has a Text, or else a Number, which is NaN if it was not measured.
type Field struct {
	Name, Text string
	Number     float64
}

// Row is a line of cells.csv or nodes.csv.
type Row []Field

// Field returns the one with a name, which must be there.
func (r Row) Field(name string) Field {
	return r[slices.IndexFunc(r, func(f Field) bool { return f.Name == name })]
}

func text(name, s string) Field { return Field{name, s, unknown} }

func number(name string, x float64) Field {
	if !known(x) {
		x = unknown
	}
	return Field{Name: name, Number: x}
}

func count(name string, n int) Field { return number(name, float64(n)) }

// measured drops the digits that are noise, but none of a whole number.
func measured(name string, x float64) Field {
	if known(x) && x != math.Trunc(x) {
		x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 5, 64), 64)
	}
	return number(name, x)
}

func setting(name string, n int) Field {
	if n == Auto {
		return text(name, Label(n))
	}
	return count(name, n)
}

func (r *Result) key() Row {
	nodes := count("nodes", r.Nodes)
	if r.Nodes == 0 { // the deployment never answered
		nodes.Number = unknown
	}
	return Row{count("cell", r.Number), nodes, count("edges", r.Edges), setting("cluster_size", r.ClusterSize), setting("batch", r.Batch)}
}

// secondKey is the rest of what tells runs apart. It stands far from the key, since no column may move.
func (r *Result) secondKey() Row {
	return Row{count("graphs", r.Graphs), count("clients", r.Clients), count("run", r.Run)}
}

// comparisons are the last columns of a cell.
func (r *Result) comparisons() Row {
	limit, calls, sweepSpeedup, callSpeedup := unknown, unknown, unknown, unknown
	if r.cpuLimit > 0 {
		limit = float64(r.cpuLimit)
	}
	if r.phases != nil {
		calls = r.callsPerSecond()
	}
	if r.Err == nil {
		sweepSpeedup, callSpeedup = r.sweepSpeedup.measured, r.callSpeedup.measured
	}
	return Row{
		text("stored", strconv.FormatBool(r.stored)),
		number("cpu_limit", limit),
		measured("calls_per_second", calls),
		measured("sweep_speedup", sweepSpeedup),
		measured("call_speedup", callSpeedup),
	}
}

// Row has the same columns for every cell.
func (r *Result) Row() Row {
	failure := ""
	if r.Err != nil {
		failure = r.Err.Error()
	}
	figures := emptied(placeholder.figures())
	if r.phases != nil {
		figures = r.figures()
	}
	return slices.Concat(r.key(), figures, Row{text("error", failure)}, r.secondKey(), r.comparisons())
}

// placeholder supplies the names of the columns where there is nothing to put in them.
var placeholder = &Result{
	phases: slices.Repeat([]phase{{graphs: []state{{stats: new(messages.Stats)}}}}, int(stages)),
	hosts:  []host{{role: "leader"}},
}

func emptied(row Row) Row {
	for i, f := range row {
		row[i] = text(f.Name, "")
	}
	return row
}

func (r *Result) figures() Row {
	load, end := r.phases[loading], r.phases[calling]
	return Row{
		number("vertices", load.total(func(s state) float64 { return float64(s.summary.Vertices) })),
		number("clusters", load.total(func(s state) float64 { return float64(s.stats.Clusters) })),
		count("cluster_bound", int(load.graphs[0].stats.ClusterSize)),
		measured("load_seconds", r.seconds(loading)),
		number("t", r.reached()),
		number("swaps", r.swaps()),
		measured("sweep_seconds", r.seconds(sweeping)),
		measured("swaps_per_second", r.swapsPerSecond()),
		number("updates", r.streamed()),
		measured("update_seconds", r.seconds(streaming)),
		measured("updates_per_second", r.updatesPerSecond()),
		count("calls", len(r.latencies)),
		measured("p50_ms", r.p50()),
		measured("p99_ms", r.p99()),
		measured("messages_per_swap", r.messagesPerSwap()),
		measured("network_messages_per_swap", r.networkMessagesPerSwap()),
		measured("bytes_per_swap", r.bytesPerSwap()),
		measured("cpu_seconds", sum(r.cpu())),
		measured("max_cpu_seconds", slices.Max(r.cpu())),
		number("max_peak_bytes", slices.Max(r.peaks())),
		measured("balance", r.balance()),
		measured("work_balance", balance(r.spent(clusterSeconds, sweeping, sweeping))),
		measured("coordinator_share", r.coordinatorShare(sweeping)),
		measured("update_coordinator_share", r.coordinatorShare(streaming)),
		measured("leader_share", r.leaderShare()),
		number("weight", end.total(func(s state) float64 { return s.summary.Weight })),
		number("rebuilds", r.rebuilds()),
		text("cut", r.cut()),
	}
}

// NodeRows has one for each node, unless a phase failed.
func (r *Result) NodeRows() (rows []Row) {
	if r.phases == nil {
		return nil
	}
	for _, h := range r.hosts {
		whole := func(name string, g gauge) Field { return measured(name, h.spent(g, loading, calling)) }
		during := func(name string, g gauge, s stage) Field { return measured(name, h.spent(g, s, s)) }
		figures := Row{
			text("address", h.address),
			text("role", h.role),
			count("hosted_clusters", h.clusters),
			count("hosted_edges", h.edges),
			number("peak_bytes", h.peak()),
			number("load_peak_bytes", h.readings[sweeping].value(peakBytes)),
			whole("cpu_seconds", cpuSeconds),
			during("load_cpu_seconds", cpuSeconds, loading),
			during("sweep_cpu_seconds", cpuSeconds, sweeping),
			during("sweep_coordinator_seconds", coordinatorSeconds, sweeping),
			during("sweep_cluster_seconds", clusterSeconds, sweeping),
			whole("client_sent_bytes", clientSent),
			whole("client_received_bytes", clientReceived),
			whole("actor_sent_bytes", actorSent),
			whole("actor_received_bytes", actorReceived),
			whole("raft_sent_bytes", raftSent),
			whole("raft_received_bytes", raftReceived),
			whole("actor_messages", actorMessages),
		}
		coordinator := number("coordinator", h.readings[sweeping].value(coordinators))
		rows = append(rows, slices.Concat(r.key(), figures, r.secondKey(), Row{coordinator}))
	}
	return rows
}
