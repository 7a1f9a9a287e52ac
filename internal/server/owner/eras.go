package owner

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/graph"
	"github.com/kinetic-mst/kmst/internal/server/peer"
	"github.com/kinetic-mst/kmst/messages"
)

const (
	// So many pages of an era wait at the owner. Beyond that, its host waits.
	mostWaitingPages = 4
	// Committing an era's records takes about a twelfth as long as solving it. So each of the first eras
	// is this much longer than the one before, and is ready just as that one has been committed.
	stagger = 1.08
)

// divide returns the rising times at which a sweep's eras begin, and last its end. Each host gets
// as many eras as the others, and enough that none is expected to hold more than it may.
func divide(f graph.Forecast, from, until float64, hosts int, request *peer.EraRequest) []float64 {
	const countedEach = 3
	waves := 1 + f.Failures/(countedEach*hosts*int(max(request.MostEdges, 1)))
	ends := make([]float64, min(hosts*waves, len(f.Times)+1)) // the work up to the end of each era
	work, total := 1.0, 0.0
	for i := range ends {
		total += work
		ends[i] = total
		if i+1 < hosts && !request.Quiet {
			work *= stagger
		}
	}
	times := []float64{from}
	for _, end := range ends[:len(ends)-1] {
		if t := f.Times[int(end/total*float64(len(f.Times)))]; t > times[len(times)-1] && t < until {
			times = append(times, t)
		}
	}
	return append(times, until)
}

// inOrderOfEras puts first the leader and then the other voters, so that they are free to commit while the rest still solve.
func inOrderOfEras(roster *peer.Roster, leader string) []string {
	rank := func(host string) int {
		switch {
		case host == leader:
			return 0
		case slices.Contains(roster.Voters, host):
			return 1
		}
		return 2
	}
	return slices.SortedStableFunc(slices.Values(roster.Solvers), func(a, b string) int { return cmp.Compare(rank(a), rank(b)) })
}

// eras is the part of a sweep that is left to be played. The eras in the queue follow each other
// without a gap, and the first few are being solved, each by a host of its own where possible.
type eras struct {
	ctx     context.Context
	cancel  context.CancelFunc
	network *peer.Network
	// request is what all the eras' requests have in common.
	request *peer.EraRequest
	queue   []*era
	// hosts lists those that have not failed. The one that has waited longest for work is first.
	hosts []string
	count func(stats, earlier *messages.Stats)
}

// era is a stretch of a sweep, less the pages that have been played.
type era struct {
	from, until float64
	host        string
	// pages is nil until the era is started, and is closed when its host has ended. Only then may err be read.
	pages chan *peer.Page
	err   error
	stats *messages.Stats // as of the last page played
}

// startEras begins to solve the eras between some times. It takes the list of hosts for its own, and tells count of the stats of each page.
func startEras(ctx context.Context, network *peer.Network, request *peer.EraRequest, times []float64, hosts []string, count func(stats, earlier *messages.Stats)) *eras {
	s := &eras{network: network, request: request, hosts: hosts, count: count}
	s.ctx, s.cancel = context.WithCancel(ctx)
	for i, from := range times[:len(times)-1] {
		s.queue = append(s.queue, &era{from: from, until: times[i+1]})
	}
	s.startSome()
	return s
}

func (s *eras) done() bool { return len(s.queue) == 0 }

// startSome starts any of the first few eras that are not under way.
func (s *eras) startSome() {
	for _, e := range s.queue[:min(len(s.queue), len(s.hosts))] {
		if e.pages == nil {
			e.host = s.hosts[0]
			s.hosts = append(s.hosts[1:], e.host)
			s.start(e)
		}
	}
}

func (s *eras) start(e *era) {
	request := proto.CloneOf(s.request)
	request.From, request.Until = e.from, e.until
	if voters := s.request.Voters; len(voters) > 0 { // Each era asks another voter first, so that they share the reading.
		s.request.Voters = append(slices.Clone(voters[1:]), voters[0])
	}
	e.pages = make(chan *peer.Page, mostWaitingPages)
	go func() {
		defer close(e.pages)
		e.err = peer.Solve.Stream(s.ctx, s.network, e.host, request, func(page *peer.Page) error {
			select {
			case e.pages <- page:
				return nil
			case <-s.ctx.Done():
				return s.ctx.Err()
			}
		})
	}()
}

// next waits for the next page. What is left of an era that fails or ends early is started
// again, on another host if it failed. An error means that there is no host left to try.
func (s *eras) next() (*peer.Page, error) {
	for {
		e := s.queue[0]
		page, more := <-e.pages
		if more {
			s.take(e, page)
			return page, nil
		}
		if e.err == nil && e.stats == nil {
			e.err = errors.New("an era ended without a page")
		}
		if e.err != nil {
			s.hosts = slices.DeleteFunc(s.hosts, func(host string) bool { return host == e.host })
		}
		if len(s.hosts) == 0 || s.ctx.Err() != nil {
			return nil, errors.Join(e.err, s.ctx.Err())
		}
		s.queue[0] = &era{from: e.from, until: e.until}
		s.startSome()
	}
}

func (s *eras) take(e *era, page *peer.Page) {
	s.count(page.Stats, e.stats)
	e.from, e.stats = page.Until, page.Stats
	if e.from == e.until {
		s.queue = s.queue[1:]
		s.startSome()
	}
}
