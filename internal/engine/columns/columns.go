// Package columns reads and writes the packed edge lists of actor messages.
package columns

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/flat"
	"github.com/kinetic-mst/kmst/messages"
)

// New returns an empty list with room for n edges.
func New(n int) *messages.Edges {
	ends, numbers := make([]int32, 2*n), make([]float64, 2*n)
	return &messages.Edges{U: ends[:0:n], V: ends[n:n], W: numbers[:0:n], Slope: numbers[n:n], Id: make([]uint64, 0, n)}
}

// Moved returns a copy of a list with room for n edges in all.
func Moved(e *messages.Edges, n int) *messages.Edges {
	moved := New(n)
	AddAll(moved, e)
	return moved
}

// Len counts the edges. A nil list is empty.
func Len(e *messages.Edges) int { return len(e.GetId()) }

// Cap is the length up to which a list can be resized.
func Cap(e *messages.Edges) int { return min(cap(e.U), cap(e.V), cap(e.W), cap(e.Slope), cap(e.Id)) }

// Line is the weight and age of edge i.
func Line(e *messages.Edges, i int) exact.Line {
	return exact.Line{W: e.W[i], Slope: e.Slope[i], ID: e.Id[i]}
}

// Edge is edge i with its ends.
func Edge(e *messages.Edges, i int) exact.Edge {
	return exact.Edge{U: e.U[i], V: e.V[i], Line: Line(e, i)}
}

// Lines appends the line of every edge to dst.
func Lines(dst []exact.Line, e *messages.Edges) []exact.Line {
	dst = slices.Grow(dst, Len(e))
	for i := range Len(e) {
		dst = append(dst, Line(e, i))
	}
	return dst
}

// Edges appends every edge to dst.
func Edges(dst []exact.Edge, e *messages.Edges) []exact.Edge {
	dst = slices.Grow(dst, Len(e))
	for i := range Len(e) {
		dst = append(dst, Edge(e, i))
	}
	return dst
}

// Add appends one edge.
func Add(e *messages.Edges, u, v int32, l exact.Line) {
	e.U = append(e.U, u)
	e.V = append(e.V, v)
	e.W = append(e.W, l.W)
	e.Slope = append(e.Slope, l.Slope)
	e.Id = append(e.Id, l.ID)
}

// AddFrom appends edge i of another list.
func AddFrom(e, from *messages.Edges, i int) { Add(e, from.U[i], from.V[i], Line(from, i)) }

// AddAll appends all of another list, which may be nil.
func AddAll(e, from *messages.Edges) {
	e.U = append(e.U, from.GetU()...)
	e.V = append(e.V, from.GetV()...)
	e.Id = append(e.Id, from.GetId()...)
	e.W = append(e.W, from.GetW()...)
	e.Slope = append(e.Slope, from.GetSlope()...)
}

// Set overwrites edge i.
func Set(e *messages.Edges, i int, u, v int32, l exact.Line) {
	e.U[i], e.V[i], e.W[i], e.Slope[i], e.Id[i] = u, v, l.W, l.Slope, l.ID
}

// Resize sets the length to n, which must be within the capacity.
func Resize(e *messages.Edges, n int) {
	e.U, e.V, e.W, e.Slope, e.Id = e.U[:n], e.V[:n], e.W[:n], e.Slope[:n], e.Id[:n]
}

// Slice returns a list that shares the edges [lo, hi).
func Slice(e *messages.Edges, lo, hi int) *messages.Edges {
	return &messages.Edges{U: e.U[lo:hi:hi], V: e.V[lo:hi:hi], W: e.W[lo:hi:hi], Slope: e.Slope[lo:hi:hi], Id: e.Id[lo:hi:hi]}
}

// Unpack gives a task the ends and the shards of the parcels for its cluster.
func Unpack(task *messages.Task, parcels []*messages.Parcel) {
	for _, p := range parcels {
		if p.Ends != nil {
			task.Parcels = append(task.Parcels, p.Ends)
		}
		if p.Shards != nil {
			task.Shards = append(task.Shards, p.Shards)
		}
	}
}

// Cold is 1 if a ceiling proves that an edge between two nodes stays out of the forest, and otherwise 0.
func Cold(ceiling *messages.Ceiling, a, b int32, l exact.Line) int32 {
	return flat.Bit(l.Grade(ceiling.Until) > max(ceiling.Floor, ceiling.Peaks[a], ceiling.Peaks[b]))
}
