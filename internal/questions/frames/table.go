package frames

import (
	"strconv"

	"github.com/kinetic-mst/kmst/internal/engine/globe"
	"github.com/kinetic-mst/kmst/internal/model"
)

// Table is what a file of frames holds: subjects, each with samples over time. The subjects
// of a series are its links, by age. Those of a track are its objects, by first mention.
//
// Every subject has a sample, its times rise strictly, and all numbers are finite. A [Builder]
// makes a table, whose reader then fills in the description. After that it is not changed.
type Table struct {
	// Names are the vertices of a series or the objects of a track, in order of first mention.
	Names []string
	// Links is nil in a track.
	Links []Link
	// Width is how many numbers a sample has: 1 for a cost, and 2 or 3 for a position.
	Width int
	Description

	// The samples of subject s are those from starts[s] up to starts[s+1].
	starts    []int32
	times     []float64
	values    []float64 // Width for each sample
	conflicts conflicts
}

// Link is an edge of a series. Its ends are indices of [Table.Names], as first written.
type Link struct {
	U, V int32
	Key  string
}

// Description is what a file says of its numbers. The zero value describes plain numbers.
type Description struct {
	// File starts the warnings and errors, unless it is empty.
	File string
	// Globe says that the positions are points of package globe.
	Globe bool
	// Timeless says that the file had no times, so that all its samples are at time 0.
	Timeless bool
	// Waypoints says that the file promises straight motion between samples, however far apart.
	Waypoints bool
	// Columns names the axes.
	Columns Columns
	// Clock is how the file wrote its times. Nil means as plain numbers.
	Clock Clock
}

// Columns are the names that a file gave its numbers. One that it did not give is empty.
type Columns struct {
	Time, Weight string
	// Position is x, y and z, or on the globe longitude and latitude.
	Position [3]string
}

// Clock is a way of writing times.
type Clock interface {
	// Format writes a time as the file would have.
	Format(t float64) string
	// FormatSpan writes a length of time as a flag would take it.
	FormatSpan(span float64) string
	// Second is how many units of time make a second, or 0 if that is not known.
	Second() float64
	// Dated reports whether times count from the start of 1970 in UTC.
	Dated() bool
}

// IsTrack reports whether the subjects are objects with positions, rather than links with costs.
func (t *Table) IsTrack() bool { return t.Width > 1 }

// Subjects returns the number of links or objects.
func (t *Table) Subjects() int { return len(t.starts) - 1 }

// Rows returns the number of samples of all subjects together.
func (t *Table) Rows() int { return len(t.times) }

// Samples returns a subject's times, and Width values for each. The caller must not change them.
func (t *Table) Samples(subject int32) (times, values []float64) {
	first, end := int(t.starts[subject]), int(t.starts[subject+1])
	return t.times[first:end], t.values[first*t.Width : end*t.Width]
}

// LinkName returns the name of a link of a series.
func (t *Table) LinkName(link int32) model.Name {
	l := t.Links[link]
	return model.Name{U: t.Names[l.U], V: t.Names[l.V], Key: l.Key}
}

// FormatTime writes a time as the file did.
func (d *Description) FormatTime(t float64) string {
	if d.Clock == nil {
		return strconv.FormatFloat(t, 'f', -1, 64)
	}
	return d.Clock.Format(t)
}

// FormatSpan writes a length of time as a flag would take it.
func (d *Description) FormatSpan(span float64) string {
	if d.Clock == nil {
		return strconv.FormatFloat(span, 'g', 12, 64)
	}
	return d.Clock.FormatSpan(span)
}

// Length returns the length to report for a straight distance between two positions.
// On the globe that is metres along the surface.
func (d *Description) Length(distance float64) float64 {
	if d.Globe {
		return globe.Arc(distance)
	}
	return distance
}

// placed starts a message with the name of the file.
func (d *Description) placed(message string) string {
	if d.File == "" {
		return message
	}
	return d.File + ": " + message
}

// quoted shows a subject in a message.
func (t *Table) quoted(subject int32) string {
	if t.IsTrack() {
		return model.Quote(t.Names[subject])
	}
	return t.LinkName(subject).Quoted()
}
