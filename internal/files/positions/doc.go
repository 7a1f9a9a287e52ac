// Package positions reads where vertices are: exactly, as [Coordinates] for a drawing,
// or only to within a radius, as [Areas] for a forest of uncertain points.
package positions
