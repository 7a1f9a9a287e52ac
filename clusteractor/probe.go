package clusteractor

import (
	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

const sampleSize, thoroughSampleSize = 32, 1024

// failure is an end that has failed by the time of a probe. If passedBy is nil, it failed at
// when. Otherwise it had failed by the time that line passed it, which is worked out only for a sample.
type failure struct {
	end      int32
	when     float64
	passedBy *exact.Line
}

// probe reports the ends that have failed by scene.Until. One that fails in
// several ways is reported for each.
func (c *cluster) probe(order *messages.Probe, scene *messages.Scene, s *scratch) *messages.Failures {
	if order.Again {
		return c.collectCounted()
	}
	t, failed := scene.Until, s.probe.failed[:0]
	for _, x := range c.intraFailing(t, s) {
		failed = append(failed, failure{end: x.end, passedBy: &c.links[x.heaviest]})
	}
	for _, expiries := range [...][]expiry{c.timed, c.dual[0], c.dual[1]} {
		for _, x := range expiries {
			if x.when <= t {
				failed = append(failed, failure{end: x.end, when: x.when})
			}
		}
	}
	failed = c.interFailing(failed, order.Thresholds, scene, s)
	s.probe.failed = failed

	c.counted = flat.Sized(c.counted, len(failed))
	for i := range failed {
		c.counted[i] = failed[i].end
	}
	if order.Collect {
		return c.collectCounted()
	}
	reply := &messages.Failures{Count: int32(len(failed))}
	size := sampleSize
	if order.Thorough {
		size = thoroughSampleSize
	}
	reply.Times = make([]float64, min(len(failed), size))
	for i := range reply.Times {
		f := failed[i*len(failed)/len(reply.Times)]
		reply.Times[i] = f.when
		if f.passedBy != nil {
			reply.Times[i] = exact.Crossing(*f.passedBy, c.line(f.end))
		}
	}
	return reply
}

// collectCounted returns the ends that the last probe counted, and forgets them.
func (c *cluster) collectCounted() *messages.Failures {
	ends := columns.New(len(c.counted))
	columns.Resize(ends, len(c.counted))
	for i, end := range c.counted {
		columns.Set(ends, i, c.ends.U[end], c.ends.V[end], c.line(end))
	}
	c.counted = nil
	return &messages.Failures{Count: int32(len(ends.Id)), Ends: ends}
}

// interFailing appends the ends that are lighter than the threshold for their far cluster.
func (c *cluster) interFailing(failed []failure, thresholds *messages.Edges, scene *messages.Scene, s *scratch) []failure {
	if columns.Len(thresholds) == 0 {
		return failed
	}
	t, places := scene.Until, c.directory.Places()
	s.groups.reset(scene.Clusters)
	s.probe.thresholds = columns.Lines(s.probe.thresholds[:0], thresholds)
	highest := s.probe.thresholds[0].At(t)
	for i, far := range thresholds.U {
		s.groups.add(far)
		highest = max(highest, s.probe.thresholds[i].At(t))
	}
	s.probe.candidates = flat.Sized(s.probe.candidates, len(c.outer))
	picked, w, slope, n := s.probe.candidates, c.ends.W, c.ends.Slope, int32(0)
	for _, end := range c.outer {
		picked[n] = end
		n += flat.Bit((exact.Line{W: w[end], Slope: slope[end]}).At(t) <= highest)
	}
	s.group = flat.Sized(s.group, int(n))
	for k, end := range picked[:n] {
		s.group[k] = s.groups.of[places[c.ends.V[end]].Cluster]
	}
	for k, g := range s.group {
		if end := picked[k]; g != flat.None && exact.Less(c.line(end), s.probe.thresholds[g], t) {
			failed = append(failed, failure{end: end, passedBy: &s.probe.thresholds[g]})
		}
	}
	return failed
}
