// Package tables reads delimited rows.
package tables

import "github.com/kinetic-mst/kmst/internal/files/formats"

// These are defined in package formats.
var (
	StartsFormula = formats.StartsFormula
	GuardName     = formats.GuardName
)
