package report

import (
	"embed"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/kinetic-mst/kmst/internal/files/positions"
	"github.com/kinetic-mst/kmst/internal/web/layout"
	"github.com/kinetic-mst/kmst/internal/web/page"
)

//go:embed assets
var assets embed.FS

// About is what a page says of a run, beside its history.
type About struct {
	// Name is the graph's, or its file's.
	Name    string
	Maximum bool
	Columns Columns
	// Stored says that only the graph's forest is known, as when it was taken up from a deployment.
	Stored bool
	// Coordinates place vertices by name. With nil, all are placed automatically.
	Coordinates positions.Coordinates
	// Failure is why the run stopped early or skipped lines, if it did.
	Failure string
	// Corners make it the page of a trade-off, and there is one for each moment.
	Corners []Corner
	// Chosen is the corner that the page opens at.
	Chosen int
}

// Columns are the names that the graph's file has for its numbers. Each is "" if it has none.
type Columns struct {
	Weight    string `json:"weight"`
	Slope     string `json:"slope"`
	EndWeight string `json:"endWeight"`
}

// Corner is the two costs of a forest on a trade-off.
type Corner struct{ Cost1, Cost2 float64 }

// data is what the page's script is given.
type data struct {
	Name    string  `json:"name"`
	Maximum bool    `json:"maximum"`
	Stored  bool    `json:"stored"`
	Failure string  `json:"failure"`
	Chosen  int     `json:"chosen"`
	Columns Columns `json:"columns"`

	// These count all of the run, drawn or not.
	Vertices  int `json:"vertices"`
	Edges     int `json:"edges"`
	Swaps     int `json:"swaps"`
	Exchanges int `json:"exchanges"`
	Mentioned int `json:"mentioned"`

	Background bool             `json:"background"`
	Unplaced   int              `json:"unplaced"`
	Names      []string         `json:"names"`
	Points     []int32          `json:"points"` // x and y, with y downward
	Ends       []int32          `json:"ends"`
	Keys       map[int32]string `json:"keys"`
	Lines      [][]pageLine     `json:"lines"`
	Frames     []frame          `json:"frames"`
}

// Places reports whether the coordinates name some vertex of the history, or it has none.
func (h *History) Places(coordinates positions.Coordinates) bool {
	return len(h.vertices) == 0 || slices.ContainsFunc(h.vertices, func(v vertexEntry) bool {
		_, found := coordinates[v.name]
		return found
	})
}

// Page returns the document.
func (h *History) Page(about About) ([]byte, error) { return h.page(about, pageLimits) }

func (h *History) page(about About, most limits) ([]byte, error) {
	if about.Corners != nil && len(about.Corners) != len(h.moments) {
		return nil, fmt.Errorf("the trade-off has %d corners, and its sweep has %d forests", len(about.Corners), len(h.moments))
	}
	text, err := json.Marshal(h.data(about, most))
	if err != nil {
		return nil, err
	}
	return page.NewPlayer(assets).Render(text), nil
}

func (h *History) data(about About, most limits) data {
	drawn := h.drawing(about, most)
	film := h.film(drawn, most, about.Chosen)
	d := data{
		Name: about.Name, Maximum: about.Maximum, Stored: about.Stored, Failure: about.Failure, Chosen: about.Chosen,
		Columns: Columns{page.Shortened(about.Columns.Weight), page.Shortened(about.Columns.Slope), page.Shortened(about.Columns.EndWeight)},
		Keys:    film.keys, Lines: film.lines,
		Vertices: h.first.Vertices, Edges: h.first.Edges, Swaps: h.swaps, Mentioned: len(h.vertices),
		Background: drawn.background, Names: []string{}, Ends: append([]int32{}, film.ends...), Frames: film.frames,
	}
	for _, m := range h.moments {
		if m.exchange {
			d.Exchanges++
		}
	}
	for i := 0; about.Corners != nil && i < len(d.Frames); i++ {
		corner := about.Corners[d.Frames[i].Step]
		d.Frames[i].Costs = []page.Number{page.Number(corner.Cost1), page.Number(corner.Cost2)}
	}
	for _, v := range drawn.vertices {
		d.Names = append(d.Names, h.name(v))
	}
	fullName := func(place int) string { return h.vertices[drawn.vertices[place]].name }
	d.Points, d.Unplaced = layout.Arrange(h.shape(drawn.edges, drawn.places, len(drawn.vertices)), fullName, about.Coordinates)
	return d
}
