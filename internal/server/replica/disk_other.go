//go:build !(linux || darwin || freebsd)

package replica

import "math"

func freeSpace(string) int64 { return math.MaxInt64 }
