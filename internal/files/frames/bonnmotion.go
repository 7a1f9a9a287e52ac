package frames

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// isBonnMotion reports whether a file has BonnMotion's name, or lines of several waypoints each and no columns chosen.
func isBonnMotion(f *text.File) bool {
	if o := &f.Options; o.ID+o.Time+o.Position != "" {
		return false
	}
	if strings.HasSuffix(strings.TrimSuffix(f.Name, ".gz"), ".movements") {
		return true
	}
	var rows [][]float64
	preview := f.Lines.Preview()
	for line := range preview.UpToFault() {
		row, err := parseWaypoints(line)
		if err != nil {
			return false
		}
		if len(row) > 0 {
			rows = append(rows, row)
		}
	}
	// A table has rows of one length, and its first column is seldom all zeros.
	uneven := slices.ContainsFunc(rows, func(row []float64) bool { return len(row) != len(rows[0]) })
	startTogether := !slices.ContainsFunc(rows, func(row []float64) bool { return row[0] != 0 })
	return len(rows) > 0 && (uneven || startTogether && len(rows[0]) >= 6) && waypointSize(rows, f.Comment) > 0
}

func parseWaypoints(line string) ([]float64, error) {
	fields, err := text.SplitFields(nil, line)
	if err != nil {
		return nil, err
	}
	return text.ParseNumbers(fields)
}

// waypointSize returns 3 if every row is waypoints T X Y, else 4 if all are T X Y Z, and else 0.
// The comment #3D above the rows rules out the first.
func waypointSize(rows [][]float64, comment string) int {
	for size := 3; size <= 4; size++ {
		if (size == 4 || comment != "#3D") && !slices.ContainsFunc(rows, func(row []float64) bool { return !areWaypoints(row, size) }) {
			return size
		}
	}
	return 0
}

func areWaypoints(row []float64, size int) bool {
	for i := size; i < len(row); i += size {
		if row[i] < row[i-size] {
			return false
		}
	}
	return len(row)%size == 0
}

// readBonnMotion reads a line of waypoints for each node. The nodes are numbered from 0, and
// one with a single waypoint stands there from then on.
func (t *track) readBonnMotion() error {
	var rows [][]float64
	var lines []int
	for line := range t.All() {
		row, err := parseWaypoints(line)
		if err != nil {
			return t.ErrorHere(err)
		}
		if len(row) > 0 {
			rows, lines = append(rows, row), append(lines, t.Lines.Number())
		}
	}
	if t.Err() != nil {
		return t.Err()
	}
	size := waypointSize(rows, t.Comment)
	if size == 0 {
		likely := max(3, waypointSize(rows[:1], t.Comment))
		bad := slices.IndexFunc(rows, func(row []float64) bool { return !areWaypoints(row, likely) })
		return t.ErrorAt(lines[max(bad, 0)], errors.New("the line is not waypoints T X Y, or T X Y Z, in order of time"))
	}
	end := math.Inf(-1)
	for _, row := range rows {
		end = max(end, row[len(row)-size])
	}
	t.beginSimulation(size - 1)
	t.Waypoints = true
	for node, row := range rows {
		if len(row) == size {
			row = slices.Concat(row, []float64{end}, row[1:])
		}
		name := strconv.Itoa(node)
		for w := range slices.Chunk(row, size) {
			var at exact.Point
			copy(at[:], w[1:])
			if err := t.add(name, w[0], at); err != nil {
				return t.ErrorAt(lines[node], err)
			}
		}
	}
	return nil
}
