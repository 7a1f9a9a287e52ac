package printing

import (
	"fmt"
	"unicode/utf8"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/files/pieces"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// widestEdge is how many characters of an edge's text may push the column of weights to the right.
const widestEdge = 48

// appendForestText lists the edges with their present weights in a column.
func appendForestText(dst []byte, f kmst.Forest) []byte {
	dst = fmt.Appendf(dst, "Forest at %s: %s\n", TimeText(f.T), Counted(len(f.Edges), "edge", "edges"))
	width := edgeColumnWidth(f.Edges)
	return pieces.Append(dst, len(f.Edges), func(dst []byte, i int) []byte {
		e := &f.Edges[i]
		dst = append(dst, "  "...)
		start := len(dst)
		dst = appendEdge(dst, e.Name())
		for range width - countCharacters(dst[start:]) {
			dst = append(dst, ' ')
		}
		dst = appendWeight(append(dst, "  "...), WeightAt(e, f.T))
		return append(dst, '\n')
	})
}

// edgeColumnWidth is the number of characters in the longest text of an edge, up to widestEdge.
func edgeColumnWidth(edges []kmst.Edge) int {
	var line []byte
	width, between := 0, countCharacters(appendEdge(nil, kmst.Name{U: "0", V: "0"}))-2
	for i := 0; i < len(edges) && width < widestEdge; i++ {
		if e := &edges[i]; e.Key == "" && len(e.U)+between+len(e.V) <= width && text.IsDigits(e.U) && text.IsDigits(e.V) {
			continue // Numbers are never quoted, so this edge is no wider.
		}
		line = appendEdge(line[:0], edges[i].Name())
		width = max(width, countCharacters(line))
	}
	return min(width, widestEdge)
}

// countCharacters is [utf8.RuneCount] for valid UTF-8, which that would copy if it is more than ASCII.
func countCharacters(text []byte) (count int) {
	for _, c := range text {
		if utf8.RuneStart(c) {
			count++
		}
	}
	return count
}

// AppendForestJSON appends the record of a forest: its edges, and their weights at its time.
func AppendForestJSON(dst []byte, f kmst.Forest) []byte {
	return NewObject(dst, "forest").Number("t", f.T).
		List("edges", len(f.Edges), func(dst []byte, i int) []byte { return AppendJSONEdge(dst, f.Edges[i].Name()) }).
		Numbers("weights", len(f.Edges), func(i int) float64 { return WeightAt(&f.Edges[i], f.T) }).
		Close()
}

// weightOutOfRange is the first weight of a forest that is beyond float64, or 0 if there is none.
// The total does not reveal such weights, since they may cancel in it.
func weightOutOfRange(f kmst.Forest) float64 {
	if f.T == 0 {
		return 0
	}
	for i := range f.Edges {
		if weight := WeightAt(&f.Edges[i], f.T); !model.Finite(weight) {
			return weight
		}
	}
	return 0
}
