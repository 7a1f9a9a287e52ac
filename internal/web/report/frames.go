package report

import "github.com/kinetic-mst/kmst/internal/web/page"

// frame is a moment as the page has it.
type frame struct {
	Step       int         `json:"step"`
	T          float64     `json:"t"`
	Weight     page.Number `json:"weight"`
	Components int32       `json:"components"`
	Cause      string      `json:"cause"`
	Line       int         `json:"line,omitzero"`
	Subject    []string    `json:"subject,omitempty"`
	Out        edgeList    `json:"out,omitzero"`
	In         edgeList    `json:"in,omitzero"`
	// Costs are those of a corner.
	Costs []page.Number `json:"costs,omitempty"`
	// Toggles has, by layer, the items of the drawing that differ from the frame before.
	Toggles [layers][]int32 `json:"toggles"`
}

// edgeList counts edges, and names the first few.
type edgeList struct {
	Count int        `json:"count"`
	Names [][]string `json:"names"`
}

const mostNamed = 4

var causeNames = [...]string{
	started: "start", swapped: "swap", advanced: "advance", changed: "change",
	edgeAdded: "add", edgeSet: "set", edgeDeleted: "del", vertexAdded: "vertex", vertexDeleted: "delvertex",
}

// frame describes a moment, without its toggles.
func (h *History) frame(step int) frame {
	m := h.moments[step]
	f := frame{Step: step, T: m.t, Weight: page.Number(m.weight), Components: m.components, Cause: causeNames[m.cause], Line: m.line}
	switch m.cause {
	case edgeAdded, edgeSet, edgeDeleted:
		f.Subject = h.label(m.subject)
	case vertexAdded, vertexDeleted:
		f.Subject = []string{h.name(m.subject)}
	case started:
		return f
	}
	for _, e := range h.effectsOf(step-1, step) {
		if e.layer != forestLayer {
			continue
		}
		list := &f.Out
		if e.in {
			list = &f.In
		}
		if list.Count++; list.Count <= mostNamed {
			list.Names = append(list.Names, h.label(e.item))
		}
	}
	return f
}

// film is the frames of a page, with the edges that they use.
type film struct {
	frames []frame
	// ends has two places in the drawing for each edge.
	ends  []int32
	keys  map[int32]string
	lines [][]pageLine
	// toggles counts those after the first frame, and the changes of lines.
	toggles int
}

// film takes as many moments as fit, and in any case the one that is wanted.
func (h *History) film(d *drawing, most limits, wanted int) film {
	const fewest = 12
	for frames := most.frames; ; frames /= 2 {
		if f := h.shoot(d, h.sample(frames, wanted)); f.toggles <= most.toggles || frames <= fewest {
			return f
		}
	}
}

func (h *History) shoot(d *drawing, steps []int) (f film) {
	var state, shown [layers][]bool
	for l, items := range [layers]int{forestLayer: len(h.edges), edgeLayer: len(h.edges), vertexLayer: len(h.vertices)} {
		state[l], shown[l] = make([]bool, items), make([]bool, items)
	}
	numbers, before := map[int32]int32{}, -1
	// onPage numbers an item, and gives an edge its number when it is first needed.
	onPage := func(e effect) int32 {
		if e.layer == vertexLayer {
			return d.places[e.item]
		}
		edge := h.edges[e.item].edge
		if !d.joins(edge) || e.layer == edgeLayer && !d.background {
			return undrawn
		}
		if _, known := numbers[e.item]; !known {
			numbers[e.item], f.ends = int32(len(numbers)), append(f.ends, d.places[edge.u], d.places[edge.v])
		}
		return numbers[e.item]
	}
	for _, step := range steps {
		next, effects := h.frame(step), h.effectsOf(before, step)
		next.Toggles = [layers][]int32{{}, {}, {}}
		for _, e := range effects {
			state[e.layer][e.item] = e.in
		}
		for _, e := range effects {
			if now := state[e.layer][e.item]; now != shown[e.layer][e.item] {
				shown[e.layer][e.item] = now
				if item := onPage(e); item != undrawn {
					next.Toggles[e.layer], f.toggles = append(next.Toggles[e.layer], item), f.toggles+min(step, 1)
				}
			}
		}
		f.frames, before = append(f.frames, next), step
	}
	f.keys = map[int32]string{}
	for item, number := range numbers {
		if key := h.edges[item].key; key != 0 {
			f.keys[number] = page.Shortened(h.keys[key])
		}
	}
	const togglesPerLine = 6 // as much room on the page
	lines, later := h.linesOf(numbers, steps)
	f.lines, f.toggles = lines, f.toggles+togglesPerLine*later
	return f
}
