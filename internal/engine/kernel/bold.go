package kernel

const (
	// Halving a graph saves about this many steps along paths for each of its arcs, where paths shorten as they do in a random tree.
	stepsWorthHalving = 48
	// The first alarms may take this share of those steps, since a whole walk takes about so many times theirs.
	firstAlarmsShare = 4
	// A walk that has begun may take this many times those steps, since giving up has its own cost.
	patience = 2
)

// caution keeps a solver from trying to walk many graphs that are as large as one whose paths proved too long.
type caution struct {
	// tooLarge is 0 if no walk has failed lately. Each refusal raises it a little, so that it follows the graphs.
	tooLarge int
}

func (c *caution) allows(arcs int) bool {
	if c.tooLarge == 0 || arcs < c.tooLarge {
		return true
	}
	c.tooLarge += c.tooLarge/32 + 1
	return false
}

func (c *caution) failed(arcs int) { c.tooLarge = arcs * 3 / 4 }

// walkWhileCheap solves a graph without steps that is too large to be sure of short paths. It gives up walking
// after a number of steps in proportion to the graph, and halves whatever is left of the span.
func (s *solver) walkWhileCheap(g *graph, depth int) {
	budget := stepsWorthHalving * len(g.arcs) * s.opts.LeafEdges / defaultLeafEdges // Tests lower the two together.
	s.listChanges(g)
	s.plant(g)
	if !s.setFirstAlarms(g, budget/firstAlarmsShare) {
		s.caution.failed(len(g.arcs))
		s.divide(g, depth)
		return
	}
	reached := s.ring(g, g.t1, patience*budget)
	if reached == g.t1 {
		return
	}
	s.caution.failed(len(g.arcs))
	// No step matters here, so it is of no account where those before this time are counted.
	l := s.level(depth)
	l.middle = s.sorted(l.middle, g, reached)
	s.reduce(&l.half, g, span{g.lo, g.hi, reached, g.t1}, l.middle, g.late)
	s.solve(&l.half, depth+1)
}
