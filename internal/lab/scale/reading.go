package scale

import (
	"errors"
	"io"
	"math"

	dto "github.com/prometheus/client_model/go"
	"github.com/prometheus/common/expfmt"
	prometheus "github.com/prometheus/common/model"
)

// unknown stands for what was not measured. It spreads through sums and ratios,
// so that a total which lacks a node is never taken for the whole.
var unknown = math.NaN()

// gauge is something that a node measures of itself.
type gauge int

const (
	cpuSeconds gauge = iota
	coordinatorSeconds
	clusterSeconds
	peakBytes
	clientSent
	clientReceived
	actorSent
	actorReceived
	raftSent
	raftReceived
	actorMessages
	engineBuilds
	coordinators
	gauges
)

// series has the name of each, and the value of its one label if it has one.
var series = [gauges]struct{ name, label string }{
	cpuSeconds:         {"process_cpu_seconds_total", ""},
	coordinatorSeconds: {"kmst_busy_seconds_total", "coordinator"},
	clusterSeconds:     {"kmst_busy_seconds_total", "cluster"},
	peakBytes:          {"kmst_peak_resident_memory_bytes", ""},
	clientSent:         {"kmst_sent_bytes_total", "clients"},
	clientReceived:     {"kmst_received_bytes_total", "clients"},
	actorSent:          {"kmst_sent_bytes_total", "actors"},
	actorReceived:      {"kmst_received_bytes_total", "actors"},
	raftSent:           {"kmst_sent_bytes_total", "raft"},
	raftReceived:       {"kmst_received_bytes_total", "raft"},
	actorMessages:      {"kmst_actor_messages_received_total", ""},
	engineBuilds:       {"kmst_engine_builds_total", ""},
	coordinators:       {"kmst_coordinators", ""},
}

// reading is a node's metrics at one moment. It is nil if they could not be had.
type reading struct {
	id, boot string
	values   [gauges]float64
}

func (r *reading) value(g gauge) float64 {
	if r == nil {
		return unknown
	}
	return r.values[g]
}

// since is the growth of a counter, which a restart loses.
func (r *reading) since(earlier *reading, g gauge) float64 {
	if r == nil || earlier == nil || r.boot != earlier.boot || r.values[g] < earlier.values[g] {
		return unknown
	}
	return r.values[g] - earlier.values[g]
}

func parseReading(page io.Reader) (*reading, error) {
	parser := expfmt.NewTextParser(prometheus.UTF8Validation)
	families, err := parser.TextToMetricFamilies(page)
	if err != nil {
		return nil, err
	}
	r := new(reading)
	for _, info := range families["kmst_node_info"].GetMetric() {
		for _, label := range info.Label {
			switch label.GetName() {
			case "id":
				r.id = label.GetValue()
			case "boot":
				r.boot = label.GetValue()
			}
		}
	}
	if r.id == "" {
		return nil, errors.New("they do not say which node they are of")
	}
	for g, s := range series {
		r.values[g] = find(families[s.name], s.label)
	}
	return r, nil
}

func find(family *dto.MetricFamily, label string) float64 {
	for _, m := range family.GetMetric() {
		switch {
		case label != "" && (len(m.Label) != 1 || m.Label[0].GetValue() != label):
		case m.Counter != nil:
			return m.Counter.GetValue()
		case m.Gauge != nil:
			return m.Gauge.GetValue()
		}
	}
	return unknown
}
