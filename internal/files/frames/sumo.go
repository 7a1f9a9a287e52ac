package frames

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/files/markup"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/files/times"
)

// sumoReader reads SUMO's floating car data: in an fcd-export, a timestep for each time,
// which holds the vehicles, persons and containers that are under way.
type sumoReader struct {
	*track
	xml   *markup.Reader
	times times.Column
	// least and most are the corners of the box around all positions.
	least, most exact.Point
}

func (t *track) readSUMO() error {
	if err := refuseColumns(t.File, "SUMO"); err != nil {
		return err
	}
	r := sumoReader{track: t, xml: text.NewXMLReader(t.Lines)}
	err := r.xml.Children(func(root xml.StartElement) error {
		if root.Name.Local != "fcd-export" {
			return fmt.Errorf("the XML element %s is not SUMO's fcd-export, which is the only XML that has tracks", text.Quote(root.Name.Local))
		}
		return r.xml.Children(r.timestep)
	})
	if err != nil && !errors.Is(err, io.EOF) {
		return t.ErrorAt(r.xml.Line, err)
	}
	if !r.times.Numeric() {
		t.Clock = r.times.Form()
	}
	// No road network is smaller than a car.
	if extent := max(r.most[0]-r.least[0], r.most[1]-r.least[1]); t.Options.Axes == "" && extent > 0 && extent < 2 && math.Abs(r.most[1]) <= 90 {
		t.Warn(0, "the positions look like degrees, and are read as metres; for a file written with --fcd-output.geo, give --axes lon-lat")
	}
	return nil
}

func (r *sumoReader) timestep(step xml.StartElement) error {
	if step.Name.Local != "timestep" {
		return r.xml.Skip()
	}
	at, err := r.times.Parse(markup.Attribute(step, "time"))
	if err != nil {
		return fmt.Errorf("time: %w", err)
	}
	return r.xml.Children(func(e xml.StartElement) error {
		if kind := e.Name.Local; kind == "vehicle" || kind == "person" || kind == "container" {
			if fault := r.mover(e, at); fault != nil && r.Reject(r.xml.Line, fault) != nil {
				return fault
			}
		}
		return r.xml.Skip()
	})
}

func (r *sumoReader) mover(e xml.StartElement, at float64) error {
	name := markup.Attribute(e, "id")
	if name == "" {
		return fmt.Errorf("a %s has no id", e.Name.Local)
	}
	if e.Name.Local != "vehicle" {
		name = e.Name.Local + " " + name // each kind has ids of its own
	}
	var position exact.Point
	coordinates := 0
	for axis, attribute := range [...]string{"x", "y", "z"} {
		value := markup.Attribute(e, attribute)
		if value == "" && attribute == "z" {
			break
		}
		var err error
		position[axis], err = text.ParseNumber(value)
		if err != nil {
			return fmt.Errorf("%s of %s: %w", attribute, text.Quote(name), err)
		}
		coordinates++
	}
	if r.builder == nil {
		r.beginSimulation(coordinates)
		r.least, r.most = position, position
	}
	for axis, x := range position {
		r.least[axis], r.most[axis] = min(r.least[axis], x), max(r.most[axis], x)
	}
	return r.add(name, at, position)
}
