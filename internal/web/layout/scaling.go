package layout

import (
	"math"
	"math/rand/v2"
)

// So many pivots give a graph its rough shape.
const scalingPivots = 50

// scale is pivot multidimensional scaling: it projects the vertices' distances
// from the pivots on their two main axes.
func scale(pivots []pivot) []Point {
	rows := centred(pivots)
	products := make([][]float64, len(rows))
	for i, a := range rows {
		for _, b := range rows {
			products[i] = append(products[i], dot(a, b))
		}
	}
	first, firstValue := mainAxis(products, make([]float64, len(rows)))
	second, secondValue := mainAxis(products, first)
	// A projection grows as the square of the graph's extent along it.
	stretch := 0.0
	if secondValue > firstValue/1e8 { // or else the graph is a line
		stretch = math.Pow(firstValue/secondValue, 0.25)
	}
	points := make([]Point, len(rows[0]))
	for i, row := range rows {
		for v, x := range row {
			points[v] = Point{points[v].X + x*first[i], points[v].Y + x*second[i]*stretch}
		}
	}
	return points
}

// centred has the squared distances from each pivot, less the means of rows and columns.
func centred(pivots []pivot) [][]float64 {
	vertices := len(pivots[0].distances)
	rows, columnMeans := make([][]float64, len(pivots)), make([]float64, vertices)
	for i, p := range pivots {
		mean := 0.0
		for _, d := range p.distances {
			mean += float64(d) * float64(d) / float64(vertices)
		}
		rows[i] = make([]float64, vertices)
		for v, d := range p.distances {
			rows[i][v] = float64(d)*float64(d) - mean
			columnMeans[v] += rows[i][v] / float64(len(pivots))
		}
	}
	for _, row := range rows {
		for v := range row {
			row[v] -= columnMeans[v]
		}
	}
	return rows
}

// mainAxis finds by power iteration the greatest eigenvalue, with its vector, at right angles to a vector.
func mainAxis(matrix [][]float64, across []float64) (axis []float64, value float64) {
	random := rand.New(rand.NewPCG(2, math.Float64bits(across[0])))
	axis, next := make([]float64, len(matrix)), make([]float64, len(matrix))
	for i := range axis {
		axis[i] = random.Float64()
	}
	for range 100 {
		for i, row := range matrix {
			next[i] = dot(row, axis)
		}
		along := dot(next, across)
		for i := range next {
			next[i] -= along * across[i]
		}
		if value = math.Sqrt(dot(next, next)); value == 0 {
			break
		}
		for i := range next {
			axis[i] = next[i] / value
		}
	}
	return axis, value
}

func dot(a, b []float64) (sum float64) {
	for i, x := range a {
		sum += x * b[i]
	}
	return sum
}
