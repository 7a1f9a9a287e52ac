package engines

import (
	"sync"
	"sync/atomic"
)

// So many messages may wait between two stages, and so be worked on at once.
const channelRoom = 2

// pipeline is DP_Kruskal: an input, filters that share out the edges, a generator
// and an output, joined by channels. Asked for the forest, each filter merges
// its edges into the forest of those before it.
type pipeline struct {
	latest
	roots    Roots
	vertices int

	input   link
	output  chan []edge
	filters atomic.Int32
	spare   sync.Pool // of *workspace
}

// link joins one stage to the next.
type link struct {
	events  chan batch
	forests chan []edge // has one for each batch, in order of weight
}

func newLink() link { return link{make(chan batch, channelRoom), make(chan []edge, channelRoom)} }

// batch is the updates of a round that no filter has taken so far, and then a request for the forest.
type batch struct {
	updates  []update
	vertices int
	// bypass, if set, is all that the batch says: the stage before has died, and this was its input.
	bypass *link
}

// receive returns false once the pipeline has stopped.
func (l *link) receive() (batch, bool) {
	for {
		b, open := <-l.events
		if b.bypass == nil {
			return b, open
		}
		*l = *b.bypass
	}
}

func newPipeline(t clock, roots Roots) *pipeline {
	p := &pipeline{latest: latest{clock: t}, roots: roots, input: newLink(), output: make(chan []edge, channelRoom)}
	p.spare.New = func() any { return new(workspace) }
	go p.generate(p.input)
	return p
}

func (p *pipeline) stride() int { return edgesPerWindow/(p.vertices*p.parts()+1) + 8*channelRoom }
func (p *pipeline) parts() int  { return int(p.filters.Load()) }
func (p *pipeline) stop()       { close(p.input.events) }

// run starts the input stage, and is itself the output stage.
func (p *pipeline) run(rounds [][]update, report func(out, in []edge)) {
	for _, updates := range rounds {
		for _, u := range updates {
			p.vertices = max(p.vertices, int(max(u.u, u.v))+1)
		}
	}
	var feeding sync.WaitGroup
	feeding.Go(func() {
		for _, updates := range rounds {
			p.input.events <- batch{updates: updates, vertices: p.vertices}
			p.input.forests <- nil
		}
	})
	for range rounds {
		out, in, spare := p.replace(<-p.output, p.vertices)
		p.spare.Put(&workspace{edges: spare})
		report(out, in)
	}
	feeding.Wait()
}

// generate is the last stage but one. It puts a new filter before itself for the edges that no other has taken.
func (p *pipeline) generate(in link) {
	for b, open := in.receive(); open; b, open = in.receive() {
		if len(b.updates) == 0 {
			p.output <- <-in.forests
			continue
		}
		f := &filter{pipeline: p, in: in, out: newLink(), held: map[int32]int{}}
		p.filters.Add(1)
		in = f.out
		go f.serve(b)
	}
}
