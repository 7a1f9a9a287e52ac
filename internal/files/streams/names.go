// Package streams reads streams of operations.
package streams

import "github.com/kinetic-mst/kmst/internal/files/formats"

// These are defined in package formats.
type (
	Options    = formats.StreamOptions
	Stream     = formats.Stream
	Operations = formats.Operations
)

// These are defined in package formats.
var (
	Open            = formats.OpenOps
	Formats         = formats.StreamFormats
	NewWhatIfReader = formats.NewWhatIfReader
)
