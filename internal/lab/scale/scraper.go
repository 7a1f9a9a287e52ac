package scale

import (
	"cmp"
	"context"
	"errors"
	"io"
	"net/http"
	"net/url"
	"slices"
	"sync"
	"time"

	"github.com/kinetic-mst/kmst/internal/remote/client"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

const (
	scrapeTimeout = 10 * time.Second
	mostPageBytes = 4 << 20
)

// scraper reads the metrics of a deployment's nodes.
type scraper struct {
	transport *client.Transport
	nodes     []*wire.NodeStatus
	// By node: where it was found, if it was, and why it was first missed.
	routes []string
	misses []error
}

// newScraper looks for each node at its advertised address, and then among the
// servers, which may be published ports that lead to it.
func newScraper(ctx context.Context, transport *client.Transport, nodes []*wire.NodeStatus, servers []string) *scraper {
	s := &scraper{transport: transport, nodes: nodes, misses: make([]error, len(nodes))}
	for _, n := range nodes {
		s.routes = append(s.routes, n.Address)
	}
	if !slices.Contains(s.read(ctx), nil) {
		return s
	}
	others, _ := s.fetchAll(ctx, servers)
	for i, n := range nodes {
		if s.misses[i] == nil {
			continue
		}
		s.routes[i] = ""
		if at := slices.IndexFunc(others, func(r *reading) bool { return r != nil && r.id == n.Id }); at >= 0 {
			s.routes[i], s.misses[i] = servers[at], nil
		}
	}
	return s
}

// read has a reading for each node.
func (s *scraper) read(ctx context.Context) []*reading {
	readings, failures := s.fetchAll(ctx, s.routes)
	for i, r := range readings {
		if r != nil && r.id != s.nodes[i].Id {
			readings[i], failures[i] = nil, errors.New("another node answers there")
		}
		s.misses[i] = cmp.Or(s.misses[i], failures[i])
	}
	return readings
}

// fetchAll skips an empty address.
func (s *scraper) fetchAll(ctx context.Context, addresses []string) ([]*reading, []error) {
	readings, failures := make([]*reading, len(addresses)), make([]error, len(addresses))
	var fetching sync.WaitGroup
	for i, address := range addresses {
		if address != "" {
			fetching.Go(func() { readings[i], failures[i] = s.fetch(ctx, address) })
		}
	}
	fetching.Wait()
	return readings, failures
}

// fetch follows no redirection, since the transport would send the credential along.
func (s *scraper) fetch(ctx context.Context, address string) (*reading, error) {
	ctx, cancel := context.WithTimeout(ctx, scrapeTimeout)
	defer cancel()
	page := url.URL{Scheme: s.transport.Scheme, Host: address, Path: "/metrics"}
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, page.String(), nil)
	if err != nil {
		return nil, err
	}
	response, err := s.transport.RoundTrip(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return nil, errors.New(response.Status)
	}
	return parseReading(io.LimitReader(response.Body, mostPageBytes))
}
