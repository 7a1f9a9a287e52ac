// Package text turns bytes into lines, fields and numbers.
package text

import "github.com/kinetic-mst/kmst/internal/files/formats"

// These are defined in package formats.
type (
	Error   = formats.Error
	Options = formats.Options
)

// These are defined in package formats.
var (
	AppendName    = formats.AppendName
	ParseNumber   = formats.ParseNumber
	ParseTime     = formats.ParseTime
	CheckEncoding = formats.CheckEncoding
	DecimalMarks  = formats.DecimalMarks
)
