// Package graphs reads graph files.
package graphs

import "github.com/kinetic-mst/kmst/internal/files/formats"

// These are defined in package formats.
type (
	Excerpt = formats.Excerpt
)

// These are defined in package formats.
var (
	Read        = formats.ReadGraph
	ReadExcerpt = formats.ReadExcerpt
	Formats     = formats.GraphFormats
)
