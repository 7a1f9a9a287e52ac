package layout

import (
	"math"
	"math/rand/v2"
	"slices"
)

// term asks that a vertex be at a distance from another.
type term struct {
	other            int32
	distance, weight float32
}

// placeConnected minimises the sparse stress of Ortmann, Klimenta and Brandes: a vertex keeps
// its distance from those near it, and from some pivots that stand for all the rest.
func placeConnected(g Graph, mostPivots int) []Point {
	if len(g) == 1 {
		return []Point{{}}
	}
	pivots := choosePivots(g, min(mostPivots, len(g)))
	points := scale(pivots[:min(len(pivots), scalingPivots)])
	normalise(g, points)
	terms := nearTerms(g, len(pivots))
	for _, p := range pivots {
		p.addTerms(terms)
	}
	rounds := min(max(2_000_000/(len(g)*len(pivots)), 40), 300)
	for range rounds {
		for v := range points {
			points[v] = relax(points, points[v], terms[v])
		}
	}
	return turned(points)
}

// pivot is a vertex with its distance from every other.
type pivot struct {
	vertex    int32
	distances []int32
	// within[d] counts the vertices at most d away to which no pivot is nearer.
	within []int32
}

// choosePivots takes each as far as can be from those before.
func choosePivots(g Graph, count int) []pivot {
	pivots, nearest, owner := make([]pivot, count), slices.Repeat([]int32{math.MaxInt32}, len(g)), make([]int, len(g))
	for i := range pivots {
		vertex := int32(slices.Index(nearest, slices.Max(nearest)))
		pivots[i] = pivot{vertex: vertex, distances: g.distances(vertex)}
		for v, d := range pivots[i].distances {
			if d < nearest[v] {
				nearest[v], owner[v] = d, i
			}
		}
	}
	radius := slices.Max(nearest)
	for i := range pivots {
		pivots[i].within = make([]int32, radius+1)
	}
	for v, i := range owner {
		for d := nearest[v]; d <= radius; d++ {
			pivots[i].within[d]++
		}
	}
	return pivots
}

func (g Graph) distances(start int32) []int32 {
	distances := slices.Repeat([]int32{-1}, len(g))
	distances[start] = 0
	for queue := append(make([]int32, 0, len(g)), start); len(queue) > 0; queue = queue[1:] {
		for _, v := range g[queue[0]] {
			if distances[v] < 0 {
				distances[v], queue = distances[queue[0]]+1, append(queue, v)
			}
		}
	}
	return distances
}

func (p pivot) addTerms(terms [][]term) {
	for v, d := range p.distances {
		if d > 1 {
			stoodFor := p.within[min(int(d/2), len(p.within)-1)]
			terms[v] = append(terms[v], term{p.vertex, float32(d), float32(stoodFor) / float32(d*d)})
		}
	}
}

// nearTerms holds neighbours together. Unless every vertex is a pivot, it also parts
// some that share a neighbour, since no pivot may tell them apart.
func nearTerms(g Graph, pivots int) [][]term {
	const siblings = 3
	terms := make([][]term, len(g))
	for u, neighbours := range g {
		terms[u] = slices.Grow(terms[u], pivots+len(neighbours))
		for i, v := range neighbours {
			terms[u] = append(terms[u], term{v, 1, 1})
			for _, w := range neighbours[i+1 : min(i+1+siblings, len(neighbours))] {
				if _, adjacent := slices.BinarySearch(g[v], w); !adjacent && pivots < len(g) {
					terms[v], terms[w] = append(terms[v], term{w, 2, 0.25}), append(terms[w], term{v, 2, 0.25})
				}
			}
		}
	}
	return terms
}

// normalise gives edges a mean length of 1, and shakes apart vertices that coincide or are in line.
func normalise(g Graph, points []Point) {
	length, edges := 0.0, 0.0
	for u, neighbours := range g {
		for _, v := range neighbours {
			length, edges = length+math.Hypot(points[u].X-points[v].X, points[u].Y-points[v].Y), edges+1
		}
	}
	random := rand.New(rand.NewPCG(1, 1))
	for v, p := range points {
		points[v] = Point{p.X*edges/length + random.Float64()/4, p.Y*edges/length + random.Float64()/4}
	}
}

// relax is one step of majorization: the weighted mean of where each term would have the point.
func relax(points []Point, at Point, terms []term) Point {
	var sum Point
	total := 0.0
	for _, t := range terms {
		other, weight := points[t.other], float64(t.weight)
		dx, dy := at.X-other.X, at.Y-other.Y
		if length := math.Sqrt(dx*dx + dy*dy); length > 0 {
			stretch := float64(t.distance) / length
			other = Point{other.X + dx*stretch, other.Y + dy*stretch}
		}
		sum, total = Point{sum.X + weight*other.X, sum.Y + weight*other.Y}, total+weight
	}
	return Point{sum.X / total, sum.Y / total}
}
