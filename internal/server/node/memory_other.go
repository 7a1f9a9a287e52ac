//go:build !linux && !darwin

package node

import "errors"

// peakMemory is not known on this system.
func peakMemory() (uint64, error) { return 0, errors.ErrUnsupported }
