package matrices

import (
	"cmp"
	"fmt"
	"math"
	"strconv"

	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// The values of the options Zeros and Triangle.
const (
	zerosAreEdges = "edge"
	zerosAreNone  = "none"

	upperTriangle = "upper"
	lowerTriangle = "lower"
	bothTriangles = "both"
)

var (
	// Zeros are the values of [text.Options.Zeros].
	Zeros = []string{zerosAreEdges, zerosAreNone}
	// Triangles are the values of [text.Options.Triangle].
	Triangles = []string{upperTriangle, lowerTriangle, bothTriangles}
)

// sightings counts the pairs of vertices of one kind, and remembers the first.
type sightings struct{ count, i, j int }

func (s *sightings) add(i, j int) {
	if s.count == 0 {
		s.i, s.j = i, j
	}
	s.count++
}

// converter turns a matrix into edges, and notes on the way what is in doubt.
type converter struct {
	*matrix
	file  *text.File
	names []string
	sink  model.Sink
	// distances says that the format has a distance for every pair, so that a zero is one.
	distances bool
	// transposed says that the rows of the matrix are the columns of the file.
	transposed bool

	zeros, unequal, unknown, minusOnes sightings
	otherNegatives                     bool
}

// convert gives the sink every vertex, and then the edges.
func (c *converter) convert() error {
	for _, name := range c.names {
		if err := c.sink.Vertex(name); err != nil {
			return c.file.ErrorAt(0, err)
		}
	}
	triangle := c.triangle()
	for i := range c.names {
		for j := i + 1; j < len(c.names); j++ {
			upper, lower := c.pair(i, j)
			switch triangle {
			case upperTriangle:
				lower = upper
			case lowerTriangle:
				upper = lower
			}
			if err := c.addPair(i, j, upper, lower); err != nil {
				return c.file.ErrorAt(c.lineOf(i, j), err)
			}
		}
	}
	c.describe(triangle)
	c.report()
	return nil
}

// triangle returns the side that is read. A side with nothing but zeros only fills out the other.
func (c *converter) triangle() string {
	switch chosen := c.file.Options.Triangle; {
	case c.transposed && chosen == upperTriangle:
		return lowerTriangle
	case c.transposed && chosen == lowerTriangle:
		return upperTriangle
	case chosen != "":
		return chosen
	case c.lower == 0 && c.upper > 0:
		return upperTriangle
	case c.upper == 0 && c.lower > 0:
		return lowerTriangle
	}
	return bothTriangles
}

func (c *converter) addPair(i, j int, upper, lower float64) error {
	hasUpper, hasLower := c.isEdge(upper), c.isEdge(lower)
	switch {
	case hasUpper && hasLower && upper != lower:
		c.unequal.add(i, j)
		if err := c.addEdge(i, j, upper); err != nil {
			return err
		}
		return c.addEdge(i, j, lower)
	case hasUpper:
		return c.addEdge(i, j, upper)
	case hasLower:
		return c.addEdge(i, j, lower)
	case math.IsNaN(upper) || math.IsNaN(lower):
		c.unknown.add(i, j)
	}
	return nil
}

func (c *converter) isEdge(entry float64) bool {
	return isWeight(entry) && (entry != 0 || c.file.Options.Zeros != zerosAreNone)
}

func (c *converter) addEdge(i, j int, weight float64) error {
	switch {
	case weight == 0:
		c.zeros.add(i, j)
	case weight == -1:
		c.minusOnes.add(i, j)
	case weight < 0:
		c.otherNegatives = true
	}
	return c.sink.Edge(model.Edge{Name: model.Name{U: c.names[i], V: c.names[j]}, W: weight})
}

// lineOf returns the line of a row that has an entry for the vertices i < j.
func (c *converter) lineOf(i, j int) int {
	if c.hasRow(j) && (!c.hasRow(i) || c.at(i, j) == noEdge) {
		return c.rows[j].line
	}
	if c.hasRow(i) {
		return c.rows[i].line
	}
	return 0
}

func (c *converter) describe(triangle string) {
	zeros := "edges of weight 0"
	if c.file.Options.Zeros == zerosAreNone {
		zeros = "no edges"
	}
	c.file.Describe("zeros", zeros, "--zeros")
	if c.transposed {
		triangle = cmp.Or(c.file.Options.Triangle, bothTriangles)
	}
	c.file.Describe("triangle", triangle, "--triangle")
}

func (c *converter) report() {
	opts := &c.file.Options
	if opts.Zeros == "" && !c.distances {
		c.doubt(c.zeros, "the matrix has 0 for %s, which is read as an edge of weight 0; give --zeros none if 0 means no edge (the value edge confirms this reading)")
	}
	if opts.Triangle == "" {
		c.doubt(c.unequal, "the matrix is not symmetric: it has two different entries for %s, which are read as parallel edges; "+
			"--triangle both confirms that, and the values upper and lower read one side")
	}
	if !opts.SkipInvalid {
		c.doubt(c.unknown, "the matrix has a missing value, such as NA, for %s, which is read as no edge; --skip-invalid confirms that")
	}
	// Among correlations, whose diagonal is 1, an entry of -1 is nothing unusual.
	if !c.otherNegatives && c.at(0, 0) == 0 {
		c.doubt(c.minusOnes, "the matrix has -1 for %s, which is read as a weight; if -1 means no edge, write - in its place")
	}
}

// doubt warns of some pairs, if there are any. The message has a %s for them.
func (c *converter) doubt(pairs sightings, message string) {
	if pairs.count == 0 {
		return
	}
	which := text.Quote(c.names[pairs.i]) + " and " + text.Quote(c.names[pairs.j])
	if pairs.count > 1 {
		which += fmt.Sprintf(" (and %s)", text.Counted(pairs.count-1, "other pair", "other pairs"))
	}
	c.file.Warn(c.lineOf(pairs.i, pairs.j), fmt.Sprintf(message, which))
}

// CheckOptions refuses values of Zeros and Triangle that mean nothing.
func CheckOptions(opts *text.Options) error {
	return cmp.Or(text.CheckChoice("--zeros", opts.Zeros, Zeros), text.CheckChoice("--triangle", opts.Triangle, Triangles))
}

// numbersFrom returns the names of n vertices that have no labels.
func numbersFrom(first, n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = strconv.Itoa(first + i)
	}
	return names
}
