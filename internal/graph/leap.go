package graph

import (
	"github.com/kinetic-mst/kmst/internal/engine/columns"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/messages"
)

// The lists of a leap are reduced to their net change once they have so many edges for each vertex, or the least number.
const leapEdgesAVertex, leastLeapEdges = 3, 1 << 16

// leap is the swaps that a graph has taken from eras, and that its engine has yet to hear of.
// An edge has changed sides if it is in the lists an odd number of times.
type leap struct {
	lists []*messages.Edges
	edges int
}

// Forecast is about how many edges fail in a long sweep, each counted up to three times, and the times that divide it into parts of equal work.
type Forecast struct {
	Failures int
	Times    []float64
}

// Forecast has no failures unless about so many edges, or more, fail by a time.
func (g *Graph) Forecast(until float64, least int) (Forecast, error) {
	request := &messages.Forecast{Until: until, LeastFailures: int64(least)}
	response, err := g.ask(&messages.Request{Kind: &messages.Request_Forecast{Forecast: request}})
	return Forecast{int(response.GetFailures()), response.GetTimes()}, err
}

// Turn takes the edges that left and entered in the next page of an era, which must be the graph's, and sets the clock
// to a time from the last of them to the page's end. The engine catches up when it is next needed.
func (g *Graph) Turn(left, entered *messages.Edges, now float64) {
	g.total.count(left, 0, columns.Len(left), -1)
	g.total.count(entered, 0, columns.Len(entered), 1)
	g.swaps += columns.Len(entered)
	g.now = model.Unsigned(now)
	if g.leap == nil {
		g.leap = new(leap)
	}
	g.leap.add(left)
	g.leap.add(entered)
	if g.leap.edges > max(leapEdgesAVertex*g.vertices.count, leastLeapEdges) {
		net := g.leap.net()
		g.leap = new(leap)
		g.leap.add(net)
	}
}

func (l *leap) add(list *messages.Edges) {
	l.lists = append(l.lists, list)
	l.edges += columns.Len(list)
}

// net lists the edges that have changed sides.
func (l *leap) net() *messages.Edges {
	const odd = 1
	var parity flat.Ages
	parity.Reset(l.edges)
	count := 0
	for _, list := range l.lists {
		for _, id := range list.GetId() {
			if p := parity.Index(id); *p == odd {
				*p = flat.None
				count--
			} else {
				*p = odd
				count++
			}
		}
	}
	net := columns.New(count)
	for _, list := range l.lists {
		for i, id := range list.GetId() {
			if p := parity.Index(id); *p == odd {
				*p = flat.None
				columns.AddFrom(net, list, i)
			}
		}
	}
	return net
}

// land brings the engine up to the graph's clock, if pages have taken that ahead.
func (g *Graph) land() error {
	if g.leap == nil {
		return nil
	}
	request := &messages.Leap{Until: g.now, Exchanged: g.mirror(g.leap.net())}
	g.leap = nil
	_, err := g.askAndRefill(&messages.Request{Kind: &messages.Request_Leap{Leap: request}})
	return err
}
