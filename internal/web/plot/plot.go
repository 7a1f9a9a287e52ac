// Package plot draws line charts as SVG.
package plot

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

// Chart has a place on its horizontal axis for each category, at even steps.
type Chart struct {
	Title, Note    string
	XLabel, YLabel string
	Categories     []string
	Series         []Series
	// Ideal, if it has points, is a grey line to compare the series with. They are in order of category.
	Ideal []Point
}

// Series is a line. Its points are in order of category.
type Series struct {
	Name   string
	Points []Point
}

// Point is a finite value that is not negative. Others are drawn beside it as rings, off the line.
type Point struct {
	Category int
	Value    float64
	Others   []float64
}

// The layout, in pixels.
const (
	left, top       = 80.0, 70.0
	width, height   = 560.0, 320.0
	right, bottom   = left + width, top + height
	legendLeft      = right + 24
	legendStep      = 22.0
	swatch          = 28.0
	letter          = 7.5 // a generous width
	ink, faint      = "#222", "#ddd"
	ringShift, ring = 9.0, 3.0
)

const idealName, idealColour, idealDash = "ideal", "#888", "4 4"

// Okabe and Ito's colours, which the colour-blind can tell apart. Dashes extend them.
var (
	colours = [...]string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000"}
	dashes  = [...]string{"none", "7 4", "2 3", "9 3 2 3"}
)

// WriteSVG writes a document that stands by itself.
func (c *Chart) WriteSVG(w io.Writer) error {
	var values []float64
	longest := 0
	for _, s := range c.Series {
		longest = max(longest, utf8.RuneCountInString(s.Name))
		for _, p := range s.Points {
			values = append(append(values, p.Value), p.Others...)
		}
	}
	measured, rows := len(values) > 0, len(c.Series)
	for _, p := range c.Ideal {
		values = append(values, p.Value)
		longest, rows = max(longest, len(idealName)), len(c.Series)+1
	}
	across, down := legendLeft+swatch+24+letter*float64(longest), max(bottom+60, top+legendStep*float64(rows+1))
	y := newAxis(values)
	svg := newElement("svg", "xmlns", "http://www.w3.org/2000/svg", "width", px(across), "height", px(down),
		"viewBox", "0 0 "+px(across)+" "+px(down), "font-family", "sans-serif", "font-size", "13", "fill", ink)
	svg.add("title").Text = c.Title
	svg.add("rect", "width", "100%", "height", "100%", "fill", "#fff")
	svg.text(left, 28, "start", c.Title, "font-size", "17", "font-weight", "bold")
	svg.text(left, 50, "start", c.Note, "font-size", "12")
	c.drawAxes(svg, y)
	if len(c.Ideal) > 0 {
		c.drawIdeal(svg, y)
	}
	for i := range c.Series {
		c.drawSeries(svg, y, i)
	}
	if !measured {
		svg.text(left+width/2, top+height/2-8, "middle", "not measured")
	}
	encoder := xml.NewEncoder(w)
	encoder.Indent("", " ")
	return encoder.Encode(svg)
}

func (c *Chart) x(category int) float64 {
	return left + width*(float64(category)+0.5)/float64(len(c.Categories))
}

func (c *Chart) drawAxes(svg *element, y axis) {
	for _, tick := range y.ticks {
		at := y.place(tick)
		svg.line(left, at, right, at, "stroke", faint)
		svg.text(left-8, at+4, "end", Short(tick))
	}
	for i, category := range c.Categories {
		svg.line(c.x(i), bottom, c.x(i), bottom+5, "stroke", ink)
		svg.text(c.x(i), bottom+20, "middle", category)
	}
	svg.line(left, top, left, bottom, "stroke", ink)
	svg.line(left, bottom, right, bottom, "stroke", ink)
	svg.text(left+width/2, bottom+44, "middle", c.XLabel)
	label := c.YLabel
	if y.logarithmic {
		label += " (log scale)"
	}
	svg.text(-top-height/2, 22, "middle", label, "transform", "rotate(-90)")
}

func (c *Chart) drawSeries(svg *element, y axis, i int) {
	s, colour, dash := c.Series[i], colours[i%len(colours)], dashes[i/len(colours)%len(dashes)]
	g := svg.add("g", "stroke", colour, "stroke-width", "2")
	for _, p := range s.Points {
		x := c.x(p.Category)
		for _, other := range p.Others {
			g.add("circle", "cx", px(x+ringShift), "cy", px(y.place(other)), "r", px(ring), "fill", "none", "stroke-width", "1")
		}
		dot := g.add("circle", "cx", px(x), "cy", px(y.place(p.Value)), "r", px(ring), "fill", colour)
		dot.add("title").Text = fmt.Sprintf("%s: %s", s.Name, Short(p.Value))
	}
	c.drawLine(g, y, s.Points, dash)
	drawLegend(svg, g, i, s.Name, dash)
}

func (c *Chart) drawIdeal(svg *element, y axis) {
	g := svg.add("g", "stroke", idealColour, "stroke-width", "1.5")
	c.drawLine(g, y, c.Ideal, idealDash)
	drawLegend(svg, g, len(c.Series), idealName, idealDash)
}

func (c *Chart) drawLine(g *element, y axis, points []Point, dash string) {
	path := make([]string, len(points))
	for i, p := range points {
		path[i] = px(c.x(p.Category)) + "," + px(y.place(p.Value))
	}
	g.add("polyline", "points", strings.Join(path, " "), "fill", "none", "stroke-dasharray", dash)
}

// drawLegend draws one row of the legend. Its swatch takes the stroke of the group g.
func drawLegend(svg, g *element, row int, name, dash string) {
	at := top + legendStep*(float64(row)+0.5)
	g.line(legendLeft, at, legendLeft+swatch, at, "stroke-dasharray", dash)
	svg.text(legendLeft+swatch+8, at+4, "start", name)
}
