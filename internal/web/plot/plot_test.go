package plot

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// drawing is what a parser finds in a chart.
type drawing struct {
	elements, texts []string
	heights         []float64 // of the circles
}

func draw(t *testing.T, c Chart) (d drawing) {
	t.Helper()
	var svg bytes.Buffer
	if err := c.WriteSVG(&svg); err != nil {
		t.Fatal(err)
	}
	if text := svg.String(); strings.Contains(text, "NaN") || strings.Contains(text, "Inf") {
		t.Fatalf("a number is not finite in\n%s", text)
	}
	for decoder := xml.NewDecoder(&svg); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return d
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.CharData:
			d.texts = append(d.texts, string(token))
		case xml.StartElement:
			if d.elements = append(d.elements, token.Name.Local); token.Name.Space != "http://www.w3.org/2000/svg" {
				t.Fatalf("%v is not SVG", token.Name)
			}
			for _, a := range token.Attr {
				if y, err := strconv.ParseFloat(a.Value, 64); a.Name.Local == "cy" && err == nil {
					d.heights = append(d.heights, y)
				}
			}
		}
	}
}

func line(values ...float64) Chart {
	c := Chart{YLabel: "seconds", Series: []Series{{Name: "one"}}}
	for i, value := range values {
		c.Categories = append(c.Categories, strconv.Itoa(i))
		c.Series[0].Points = append(c.Series[0].Points, Point{Category: i, Value: value})
	}
	return c
}

func TestTextStaysText(t *testing.T) {
	const markup = `</text><script>a && "b"</script>]]>`
	d := draw(t, Chart{
		Title: "title" + markup, Note: "note" + markup, XLabel: "x" + markup, YLabel: "y" + markup, Categories: []string{"category" + markup, "\x00\xff"},
		Series: []Series{{Name: "series" + markup, Points: []Point{{Value: 1}}}},
	})
	for _, label := range []string{"title", "note", "x", "y", "category", "series"} {
		if !slices.Contains(d.texts, label+markup) {
			t.Errorf("the %s is not among %q", label, d.texts)
		}
	}
	if slices.Contains(d.elements, "script") {
		t.Error("text became an element")
	}
}

func TestValuesArePlaced(t *testing.T) {
	withOthers := line(10)
	withOthers.Series[0].Points[0].Others = []float64{5}
	for name, c := range map[string]struct {
		chart   Chart
		heights []float64
		text    string
	}{
		"linear":      {line(0, 5, 10), []float64{bottom, top + height/2, top}, "seconds"},
		"logarithmic": {line(0.1, 10, 1000), []float64{bottom, top + height/2, top}, "seconds (log scale)"},
		"others":      {withOthers, []float64{top + height/2, top}, "one"},
		"zero":        {line(0), []float64{bottom}, "one"},
		"nothing":     {Chart{}, nil, "not measured"},
	} {
		if d := draw(t, c.chart); !slices.Equal(d.heights, c.heights) || !slices.Contains(d.texts, c.text) {
			t.Errorf("%s: got %v and %q, want %v and %q", name, d.heights, d.texts, c.heights, c.text)
		}
	}
}

func TestShort(t *testing.T) {
	for x, want := range map[float64]string{
		0: "0", 0.00012345: "0.000123", 0.30000000000000004: "0.3", 12: "12", 999.4: "999", 999.6: "1k", 12_549: "12.5k", 1e6: "1M", 2.5e12: "2500G",
	} {
		if got := Short(x); got != want {
			t.Errorf("%v: got %s, want %s", x, got, want)
		}
	}
}

func TestIdealIsALineWithinTheAxis(t *testing.T) {
	d := draw(t, Chart{
		Categories: []string{"few", "many"},
		Series:     []Series{{Name: "measured", Points: []Point{{Category: 0, Value: 1}, {Category: 1, Value: 2}}}},
		Ideal:      []Point{{Category: 0, Value: 1}, {Category: 1, Value: 8}},
	})
	lines := slices.DeleteFunc(d.elements, func(name string) bool { return name != "polyline" })
	if len(lines) != 2 || len(d.heights) != 2 || !slices.Contains(d.texts, "ideal") || !slices.Contains(d.texts, "8") {
		t.Errorf("got %d lines, %d dots and the texts %q", len(lines), len(d.heights), d.texts)
	}
}
