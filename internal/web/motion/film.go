package motion

import (
	"iter"
	"slices"
	"sort"

	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
	"github.com/kinetic-mst/kmst/internal/web/page"
)

// stop is a time at which a page knows the forest. It lists the items of the drawing that differ from the stop before.
type stop struct {
	T float64 `json:"t"`
	// Kind is "frame" or "departure", or empty for a swap.
	Kind     string   `json:"kind,omitempty"`
	Forest   []int32  `json:"forest,omitempty"`
	Links    []int32  `json:"links,omitempty"`
	Vertices []int32  `json:"vertices,omitempty"`
	Figures  *figures `json:"figures,omitempty"`
}

// figures describe the whole forest, whether or not all of it is drawn.
type figures struct {
	Vertices   int         `json:"vertices"`
	Components int         `json:"components"`
	Weight     page.Number `json:"weight"`
	Longest    page.Number `json:"longest"`
}

// film is the stops of a page, with the edges and the paths that they use.
type film struct {
	// Whole says that every frame, departure and swap is a stop, and that every vertex is drawn.
	Whole bool   `json:"whole"`
	Stops []stop `json:"stops"`
	// Ends has two places in the cast for each edge, and Keys the key of each that has one.
	Ends []int32          `json:"ends"`
	Keys map[int32]string `json:"keys"`
	// Paths has the waypoints of each vertex of a track, or of each edge of a series.
	Paths [][]page.Number `json:"paths"`
}

// camera makes a film from a replay.
type camera struct {
	*replay
	cast  *cast
	film  film
	paths paths

	onPage map[job.Edge]int32
	// The forest of the last stop came after so many toggles, and shown says which edges it has.
	shot            int
	shown           []bool
	links, vertices layer
	// toggled counts the items that all the stops list.
	toggled int
}

func (r *Recording) camera(c *cast, grain float64) *camera {
	return &camera{
		replay: r.replay(), cast: c, film: film{Ends: []int32{}, Keys: map[int32]string{}},
		paths: paths{width: r.timeline.Table.Width, grain: grain}, onPage: map[job.Edge]int32{}, shown: make([]bool, len(r.edges)),
	}
}

// leastBytes is a size that the film's JSON will certainly reach.
func (c *camera) leastBytes() int {
	const perStop, perNumber = 16, 2
	return perStop*len(c.film.Stops) + perNumber*(c.toggled+c.paths.numbers+len(c.film.Ends))
}

// shootWhole films all of the run. It gives up, and reports false, once that cannot fit in so many bytes.
func (c *camera) shootWhole(bytes int) bool {
	c.film.Whole = true
	for k, frame := range c.frames {
		c.shootFrame(k)
		if k == len(c.frames)-1 {
			break
		}
		if slices.Contains(c.now.Continues, false) {
			c.apply(frame.departed)
			c.setPresent(c.shoot(justAfter(c.now.T), "departure"), false)
		}
		for _, swap := range c.swapsAfter(k) {
			c.apply(swap.end)
			c.shoot(swap.t, "")
		}
		if c.leastBytes() > bytes {
			return false
		}
	}
	return true
}

// shootSample is shootWhole for so many frames, evenly spread, and the moment at which the longest edge peaks.
func (c *camera) shootSample(count, bytes int) bool {
	times := c.times()
	chosen := make([]int, count)
	for i := range chosen {
		chosen[i] = i * (len(times) - 1) / max(count-1, 1)
	}
	peakFrame, peakT := -1, 0.0
	if c.summary != nil && c.summary.Range != nil {
		peakT = c.summary.Range.PeakT
		peakFrame = sort.Search(len(times), func(k int) bool { return times[k] > peakT }) - 1
		chosen = append(chosen, peakFrame)
	}
	slices.Sort(chosen)
	for _, k := range slices.Compact(chosen) {
		c.shootFrame(k)
		if k == peakFrame && peakT > times[k] {
			c.shootBetween(peakT)
		}
		if c.leastBytes() > bytes {
			return false
		}
	}
	return true
}

func (c *camera) shootFrame(k int) {
	frame := c.frames[k]
	c.load(k)
	c.apply(frame.reached)
	s := c.shoot(c.now.T, "frame")
	s.Figures = &figures{frame.Vertices, frame.Components, page.Number(frame.Weight), page.Number(longestOf(frame.Figures))}
	c.setPresent(s, true)
	c.follow(s, true)
}

// shootBetween films a time inside the piece, with all that a frame has.
func (c *camera) shootBetween(t float64) {
	c.apply(c.frames[c.frame].departed)
	for _, swap := range c.swapsAfter(c.frame) {
		if swap.t <= t {
			c.apply(swap.end)
		}
	}
	s := c.shoot(t, "")
	vertices := c.setPresent(s, false)
	weight, longest := c.measure(t)
	s.Figures = &figures{vertices, vertices - len(c.forest), page.Number(weight), page.Number(longest)}
	c.follow(s, false)
}

// shoot adds a stop with the replay's forest. The stop is valid until the next is added.
func (c *camera) shoot(t float64, kind string) *stop {
	s := stop{T: t, Kind: kind}
	for _, number := range c.toggles[c.shot:c.applied] {
		if in := c.places[number] != 0; in != c.shown[number] {
			c.shown[number] = in
			if edge := c.edge(c.edges[number]); edge != undrawn {
				s.Forest = append(s.Forest, edge)
			}
		}
	}
	c.shot, c.toggled = c.applied, c.toggled+len(s.Forest)
	c.film.Stops = append(c.film.Stops, s)
	return &c.film.Stops[len(c.film.Stops)-1]
}

// edge gives an edge its number on the page when it is first needed, or returns undrawn.
func (c *camera) edge(e job.Edge) int32 {
	u, v := c.ends(e)
	if !c.cast.joins(u, v) {
		return undrawn
	}
	number, known := c.onPage[e]
	if known {
		return number
	}
	number = int32(len(c.onPage))
	c.onPage[e], c.film.Ends = number, append(c.film.Ends, c.cast.places[u], c.cast.places[v])
	if table := c.timeline.Table; !table.IsTrack() && table.Links[e].Key != "" {
		c.film.Keys[number] = page.Shortened(table.Links[e].Key)
	}
	return number
}

// present lists the subjects at the piece's first frame, or else those that continue from there.
func (c *camera) present(atFrame bool) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for i, subject := range c.now.Present {
			if (atFrame || c.now.Continues[i]) && !yield(subject) {
				return
			}
		}
	}
}

// setPresent lists at a stop the vertices and links that have come or gone. It returns the number of vertices, drawn or not.
func (c *camera) setPresent(s *stop, atFrame bool) (vertices int) {
	table := c.timeline.Table
	for subject := range c.present(atFrame) {
		if table.IsTrack() {
			c.vertices.include(subject)
			continue
		}
		link := table.Links[subject]
		c.vertices.include(link.U)
		c.vertices.include(link.V)
		if c.cast.background && c.cast.joins(link.U, link.V) {
			c.links.include(subject)
		}
	}
	for _, link := range c.links.turn() {
		s.Links = append(s.Links, c.edge(job.Edge(link)))
	}
	for _, v := range c.vertices.turn() {
		if place := c.cast.places[v]; place != undrawn {
			s.Vertices = append(s.Vertices, place)
		}
	}
	c.toggled += len(s.Links) + len(s.Vertices)
	return len(c.vertices.last)
}

// follow adds to the paths the values at the last stop.
func (c *camera) follow(s *stop, atFrame bool) {
	for subject := range c.present(atFrame) {
		if path := c.pathOf(subject); path != undrawn {
			c.paths.add(path, sample{len(c.film.Stops) - 1, s.T, c.value(subject, s.T)})
		}
	}
}

// pathOf is the number of a subject's path, or undrawn if the page does not need its present value.
func (c *camera) pathOf(subject int32) int32 {
	if c.timeline.Table.IsTrack() {
		return c.cast.places[subject]
	}
	if !c.cast.background {
		number, everIn := c.numbers[job.Edge(subject)]
		if !everIn || !c.film.Whole && c.places[number] == 0 {
			return undrawn
		}
	}
	return c.edge(job.Edge(subject))
}

func (c *camera) finish() film {
	subjects := len(c.onPage)
	if c.timeline.Table.IsTrack() {
		subjects = len(c.cast.vertices)
	}
	c.film.Paths = c.paths.finish(subjects)
	return c.film
}
