//go:build linux || darwin || freebsd

package meter

import (
	"time"

	"golang.org/x/sys/unix"
)

const hasThreadClock = true

func threadClock() time.Duration {
	var t unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &t) // This fails only for an unknown clock.
	return time.Duration(t.Nano())
}
