package frames

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// Points are the points of a file that has no times, in its order.
type Points struct {
	At []exact.Point
	// Globe says that they are points of package globe.
	Globe bool

	// The names are one text, which is far smaller than the file's, and spares the collector a visit to each.
	names []byte
	ends  []int
}

// AppendName appends the name of a point.
func (p *Points) AppendName(dst []byte, point int32) []byte {
	start := 0
	if point > 0 {
		start = p.ends[point-1]
	}
	return append(dst, p.names[start:p.ends[point]]...)
}

// IsTSPLIBPoints reports whether a file starts like one of TSPLIB that has coordinates.
func IsTSPLIBPoints(start string) bool {
	return text.IsTSPLIB(start) && strings.Contains(start, "NODE_COORD_SECTION")
}

// DetectPoints reports whether a file, which is at its first row, holds points rather than edges. It does if the
// options choose a position, if it is TSPLIB's, or if its header names coordinates and neither ends nor a weight.
func DetectPoints(f *text.File) bool {
	if f.Options.Position != "" || IsTSPLIBPoints(f.Lines.PreviewText()) {
		return true
	}
	_, err := findShape(f, func(c *choice) (*layout, error) {
		l, ends := c.newLayout(), c.UsualEnds()
		namesEdges := ends.Complete() || ends != tables.Ends{} && !ends.VertexLike || c.Has("weight") || c.Has("w") || c.Has("cost") || c.Has("slope")
		c.usualPosition(l)
		l.isNamedDespiteNumbers = true
		// A lone row such as "x y" or "x y 3" is an edge, but three words can only be a header.
		onlyHeader := len(c.below.Rows) == 0 && len(c.Names) > 2 && countNumbers(c.Names) == 0
		if !c.named || namesEdges || c.err != nil || l.values == nil || !onlyHeader && !c.holds(text.LooksNumeric)(l.values[0]) {
			return l, errNotHeader
		}
		return l, nil
	})
	return err == nil
}

// ReadPoints reads the rest of a table of points or of a TSPLIB file, and gives the sink a vertex for each point.
func ReadPoints(f *text.File, sink model.Sink) (Points, error) {
	if err := checkOptions(&f.Options); err != nil {
		return Points{}, f.ErrorAt(0, err)
	}
	r := pointReader{File: f, sink: sink}
	var err error
	if text.IsTSPLIB(f.Lines.PreviewText()) {
		err = readNodes(f, func(name string, at exact.Point, _ int, axes string) error { return r.add(name, at, axes) })
	} else {
		err = r.readTable()
	}
	if err == nil && r.repeats > 0 {
		f.Warn(r.firstRepeat, fmt.Sprintf("%s left out for repeating a name, starting here; to number the rows instead, give --id none",
			text.Counted(r.repeats, "point is", "points are")))
	}
	if err == nil && r.Globe {
		f.Note(0, fmt.Sprintf("read as %s on the globe, so weights are metres", text.Counted(len(r.At), "point", "points")))
	}
	return r.Points, err
}

// pointReader gathers points, whose names all differ.
type pointReader struct {
	*text.File
	Points
	sink                 model.Sink
	repeats, firstRepeat int // how many rows had the name of an earlier one, and the line of the first
}

var errMoving = errors.New("the points have several times, so this is a table of trajectories, which kmst track reads; to take each row for a point, give --id none")

func (r *pointReader) readTable() error {
	s, err := findShape(r.File, pointsLayout)
	if err != nil {
		return err
	}
	l := s.layout
	r.Describe("delimiter", tables.DelimiterName(s.delimiter), "")
	r.Describe("position", l.describe(l.values), "--position")
	r.Describe("names", l.describe(l.names), "--id")
	if r.Options.Position == "" && r.Options.Format == "" && couldBeEdges(s) {
		r.Warn(r.Lines.Number()+1, "the rows are read as points; if they are edges, give --source x --target y, and if not, --position x,y")
	}
	moving := false
	err = newRowReader(r.File, s).readLong(func(row *sample) error {
		err := r.add(row.names[0], row.values, l.axes)
		moving = moving || l.ignoresTime && r.repeats > 0
		return err
	})
	if moving {
		return r.ErrorAt(r.firstRepeat, errMoving)
	}
	return err
}

// couldBeEdges reports whether a table is just two columns x and y that look like the numbers
// of vertices: they are whole, leave few numbers out, and differ within each row.
func couldBeEdges(s shape) bool {
	seen, most := map[int]bool{}, 0
	for _, r := range s.rows {
		if len(r.Cells) != 2 || r.Cells[0] == r.Cells[1] {
			return false
		}
		for _, cell := range r.Cells {
			vertex, err := strconv.Atoi(cell)
			if err != nil || vertex < 0 {
				return false
			}
			seen[vertex], most = true, max(most, vertex)
		}
	}
	return slices.Equal(s.layout.labels, []string{"x", "y"}) && len(s.rows) > 2 && most <= len(seen)+len(seen)/4
}

func (r *pointReader) add(name string, coordinates exact.Point, axes string) error {
	at, err := place(coordinates, axes)
	if err != nil {
		return err
	}
	before := r.sink.Vertices()
	if err := r.sink.Vertex(name); err != nil {
		return err
	}
	if r.sink.Vertices() == before {
		if r.repeats == 0 {
			r.firstRepeat = r.Lines.Number()
		}
		r.repeats++
		return nil
	}
	if len(r.At) == cap(r.At) { // append would grow a long slice by only a quarter
		r.At, r.ends, r.names = slices.Grow(r.At, len(r.At)), slices.Grow(r.ends, len(r.At)), slices.Grow(r.names, len(r.names))
	}
	r.names = append(r.names, name...)
	r.At, r.ends, r.Globe = append(r.At, at), append(r.ends, len(r.names)), isDegrees(axes)
	return nil
}

// describe names some columns for kmst inspect.
func (l *layout) describe(columns []int) string {
	if len(columns) == 0 {
		return "the numbers of the rows"
	}
	var labels []string
	for _, column := range columns {
		labels = append(labels, l.labels[column])
	}
	return text.QuoteAll(labels)
}
