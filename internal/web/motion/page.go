package motion

import (
	"embed"
	"encoding/json"
	"math"
	"sort"

	"github.com/kinetic-mst/kmst/internal/web/layout"
	"github.com/kinetic-mst/kmst/internal/web/page"
)

//go:embed assets
var assets embed.FS

// limits bound what a page holds.
type limits struct {
	// With more vertices, only a patch is drawn, or that many of a series with coordinates.
	vertices, patch int
	// Among more links, only those of the forest are drawn.
	links int
	// The film of a larger run is a sample of at most so many frames, and of fewer if it is still too large.
	bytes, frames int
}

var pageLimits = limits{vertices: 20_000, patch: 4_000, links: 60_000, bytes: 8 << 20, frames: 6_000}

// data is what the page's script is given.
type data struct {
	Name      string   `json:"name"`
	Failure   string   `json:"failure"`
	Maximum   bool     `json:"maximum"`
	Threshold *float64 `json:"threshold"`

	// Width is 1 for a series, and for a track the number of coordinates.
	Width    int     `json:"width"`
	Globe    bool    `json:"globe"`
	Timeless bool    `json:"timeless"`
	Grain    float64 `json:"grain"`
	Columns  names   `json:"columns"`

	// These are about all of the run, drawn or not.
	Mentioned int       `json:"mentioned"`
	Links     int       `json:"links"`
	Frames    int       `json:"frames"`
	Answers   *answers  `json:"answers"`
	Curves    []reading `json:"curves"`

	Names      []string `json:"names"`
	Background bool     `json:"background"`
	Points     []int32  `json:"points"` // of a series
	Unplaced   int      `json:"unplaced"`

	film
	Clock  *clock       `json:"clock"`
	Groups []groupCount `json:"groups"`
}

// names are those of the file's columns.
type names struct {
	Time     string   `json:"time"`
	Weight   string   `json:"weight"`
	Position []string `json:"position"`
}

// answers is the summary of a run that came to its end.
type answers struct {
	Swaps     int         `json:"swaps"`
	Connected page.Number `json:"connected"`
	// Peak is a time and a length, and Ranges has the lengths for 50, 90 and 99% of the time. Both are nil if there never was an edge.
	Peak   []page.Number `json:"peak"`
	Ranges []page.Number `json:"ranges"`
}

// Page returns the document of the run up to the last frame that it has come to. It must have started.
// Unless failure is empty, the page shows it.
func (r *Recording) Page(failure string) ([]byte, error) { return r.page(failure, pageLimits) }

func (r *Recording) page(failure string, most limits) ([]byte, error) {
	text, err := r.encode(failure, most)
	if err != nil {
		return nil, err
	}
	return page.NewPlayer(assets).Render(text), nil
}

// encode returns the data with the fullest film that fits, or else with that of the fewest frames.
func (r *Recording) encode(failure string, most limits) ([]byte, error) {
	drawn := r.cast(most)
	d := r.describe(drawn)
	d.Failure = failure
	if c := r.camera(drawn, d.Grain); len(d.Names) == d.Mentioned && c.shootWhole(most.bytes) {
		if text, err := r.encodeWith(d, c.finish()); err != nil || len(text) <= most.bytes {
			return text, err
		}
	}
	const fewest = 2
	for count := min(len(r.frames), most.frames); count > fewest; count = count * 2 / 3 {
		if c := r.camera(drawn, d.Grain); c.shootSample(count, most.bytes) {
			if text, err := r.encodeWith(d, c.finish()); err != nil || len(text) <= most.bytes {
				return text, err
			}
		}
	}
	c := r.camera(drawn, d.Grain)
	c.shootSample(fewest, math.MaxInt)
	return r.encodeWith(d, c.finish())
}

func (r *Recording) encodeWith(d data, f film) ([]byte, error) {
	d.film, d.Clock, d.Groups = f, newClock(&r.timeline.Table.Description, f.Stops), r.groups
	if !f.Whole && r.groups != nil {
		d.Groups = nil
		for _, s := range f.Stops {
			later := sort.Search(len(r.groups), func(i int) bool { return r.groups[i].T > s.T })
			d.Groups = append(d.Groups, groupCount{s.T, r.groups[max(later-1, 0)].Groups})
		}
	}
	return json.Marshal(d)
}

// describe gives the data that does not depend on the film.
func (r *Recording) describe(drawn *cast) data {
	table, about := r.timeline.Table, r.about
	d := data{
		Name: about.Name, Maximum: about.Options.Maximum, Threshold: about.Options.Threshold,
		Width: table.Width, Globe: table.Globe, Timeless: table.Timeless, Grain: r.grain(drawn),
		Columns:   names{Time: page.Shortened(table.Columns.Time), Weight: page.Shortened(table.Columns.Weight)},
		Mentioned: len(table.Names), Links: len(table.Links), Frames: len(r.frames), Curves: r.curves(),
		Background: drawn.background,
	}
	for _, name := range table.Columns.Position {
		d.Columns.Position = append(d.Columns.Position, page.Shortened(name))
	}
	for _, v := range drawn.vertices {
		d.Names = append(d.Names, page.Shortened(table.Names[v]))
	}
	if !table.IsTrack() {
		fullName := func(place int) string { return table.Names[drawn.vertices[place]] }
		d.Points, d.Unplaced = layout.Arrange(r.shape(drawn), fullName, about.Coordinates)
	}
	if s := r.summary; s != nil {
		d.Answers = &answers{Swaps: s.Swaps, Connected: page.Number(s.Connected)}
		if s.Range != nil {
			d.Answers.Peak = []page.Number{page.Number(s.Range.PeakT), page.Number(s.Range.Peak)}
			d.Answers.Ranges = []page.Number{page.Number(s.Range.P50), page.Number(s.Range.P90), page.Number(s.Range.P99)}
		}
	}
	return d
}
