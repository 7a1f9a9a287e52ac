//go:build linux || darwin || freebsd

package replica

import (
	"math"
	"syscall"
)

// freeSpace is boundless where it cannot be found, and a write that fails says the rest.
func freeSpace(dir string) int64 {
	var s syscall.Statfs_t
	if syscall.Statfs(dir, &s) != nil || s.Blocks == 0 {
		return math.MaxInt64
	}
	return int64(min(float64(s.Bavail)*float64(s.Bsize), 1<<62))
}
