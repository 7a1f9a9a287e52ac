package node

import (
	"strconv"

	"github.com/prometheus/client_golang/prometheus"

	"github.com/kinetic-mst/kmst/internal/engine/meter"
)

var (
	nodeInfo      = prometheus.NewDesc("kmst_node_info", "Always 1. The id lasts as long as the data directory, and boot rises with each start.", []string{"address", "id", "boot"}, nil)
	peakResident  = prometheus.NewDesc("kmst_peak_resident_memory_bytes", "The most memory that has been resident since the process started.", nil, nil)
	sentBytes     = prometheus.NewDesc("kmst_sent_bytes_total", "Bytes written to TCP connections, by the port that was called.", []string{"port"}, nil)
	receivedBytes = prometheus.NewDesc("kmst_received_bytes_total", "Bytes read from TCP connections, by the port that was called.", []string{"port"}, nil)
	actorMessages = prometheus.NewDesc("kmst_actor_messages_received_total", "Actor messages from other nodes.", nil, nil)
	busySeconds   = prometheus.NewDesc("kmst_busy_seconds_total", "CPU time in the state machines of one kind of actor.", []string{"actor"}, nil)
)

// usage reports who this node is and what it has consumed. It leaves out what the system cannot tell.
type usage struct{ *node }

func (usage) Describe(out chan<- *prometheus.Desc) {
	for _, series := range []*prometheus.Desc{nodeInfo, peakResident, sentBytes, receivedBytes, actorMessages, busySeconds} {
		out <- series
	}
}

func (u usage) Collect(out chan<- prometheus.Metric) {
	counter := func(series *prometheus.Desc, value float64, labels ...string) {
		out <- prometheus.MustNewConstMetric(series, prometheus.CounterValue, value, labels...)
	}
	out <- prometheus.MustNewConstMetric(nodeInfo, prometheus.GaugeValue, 1, u.addresses.public, u.replica.ID, strconv.FormatUint(u.replica.Boot, 10))
	if bytes, err := peakMemory(); err == nil {
		out <- prometheus.MustNewConstMetric(peakResident, prometheus.GaugeValue, float64(bytes))
	}
	for port, traffic := range map[string]*meter.Traffic{"clients": &meter.ClientPort, "actors": &meter.ActorPort, "raft": &meter.RaftPort} {
		counter(sentBytes, float64(traffic.Sent.Load()), port)
		counter(receivedBytes, float64(traffic.Received.Load()), port)
	}
	counter(actorMessages, float64(meter.ActorMessages.Load()))
	if meter.Timing() {
		counter(busySeconds, meter.Coordinators.Seconds(), "coordinator")
		counter(busySeconds, meter.Clusters.Seconds(), "cluster")
	}
}
