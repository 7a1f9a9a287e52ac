// Package positions reads where vertices are.
package positions

import "github.com/kinetic-mst/kmst/internal/files/formats"

// These are defined in package formats.
type (
	Area        = formats.Area
	Coordinates = formats.Coordinates
)

// These are defined in package formats.
var (
	ReadAreas       = formats.ReadAreas
	ReadCoordinates = formats.ReadCoordinates
)
