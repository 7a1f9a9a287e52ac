package client

import (
	"context"
	"errors"
	"slices"
	"time"

	"connectrpc.com/connect"

	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

const (
	// Each server is asked this often which nodes take jobs.
	surveyEvery = time.Second
	// The first jobs wait this long for the other servers' answers, so as not to go through the first alone.
	surveyPatience = 250 * time.Millisecond
	// Servers that do not know the call are asked so many more times, since a load balancer may lead to another node each time.
	olderRetries = 4
)

var errOlder = errors.New("it runs an older release, which cannot solve a series or a track; upgrade the deployment, or leave out --server")

func unknownCall(err error) bool { return connect.CodeOf(err) == connect.CodeUnimplemented }

// listSolvers asks a server which nodes take jobs.
func (c *Client) listSolvers(ctx context.Context, stub wire.KmstClient) (*wire.SolversResponse, error) {
	list, err := stub.Solvers(ctx, new(wire.SolversRequest))
	if unknownCall(err) {
		c.transport.CloseIdleConnections()
		return nil, connect.NewError(connect.CodeUnavailable, errOlder)
	}
	return list, err
}

// startSurveys gets a first list of the nodes, and then has every server's list kept up to date.
func (s *Solvers) startSurveys(ctx context.Context) error {
	c, older := s.client, 0
	err := c.retry(ctx, func(stub wire.KmstClient, _ func()) error {
		server := slices.Index(c.stubs, stub)
		list, err := c.listSolvers(ctx, stub)
		s.routes.learn(server, list)
		if !errors.Is(err, errOlder) {
			older = 0
			return err
		}
		older++
		if older >= len(c.stubs)+olderRetries {
			return model.Because(model.ErrUnavailable, "the node at "+c.servers[server]+": "+errOlder.Error())
		}
		return err
	})
	if err != nil {
		return err
	}

	ctx, s.stop = context.WithCancel(ctx)
	asked := make(chan struct{}, len(c.stubs))
	for server := range c.stubs {
		s.surveys.Go(func() {
			s.survey(ctx, server)
			asked <- struct{}{}
			for tick := time.Tick(surveyEvery); ; s.survey(ctx, server) {
				select {
				case <-tick:
				case <-ctx.Done():
					return
				}
			}
		})
	}
	late := time.After(surveyPatience)
	for range c.stubs {
		select {
		case <-asked:
		case <-late:
			return nil
		}
	}
	return nil
}

// survey asks one server for its list. Jobs avoid a server that fails to answer, until it answers again.
func (s *Solvers) survey(ctx context.Context, server int) {
	list, err := s.client.listSolvers(ctx, s.client.stubs[server])
	s.mu.Lock()
	defer s.mu.Unlock()
	if err != nil {
		s.lastSurvey = failure{s.client.servers[server], err}
	}
	s.routes.learn(server, list)
	s.announce()
}
