//go:build !(linux || darwin || freebsd)

package meter

import "time"

const hasThreadClock = false

func threadClock() time.Duration { return 0 }
