// Package intervals reads edges whose weights are uncertain.
package intervals

import "github.com/kinetic-mst/kmst/internal/files/formats"

// These are defined in package formats.
type (
	Interval = formats.Interval
)

// These are defined in package formats.
var (
	Read = formats.ReadIntervals
)
