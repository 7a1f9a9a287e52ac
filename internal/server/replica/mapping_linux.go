package replica

import (
	"fmt"
	"os"
	"strings"
	"syscall"
)

// releaseMapping gives back the pages that this process has read through its
// read-only mapping of a file. The mapping must not move meanwhile.
func releaseMapping(path string) {
	maps, _ := os.ReadFile("/proc/self/maps") // If this fails, the system reclaims the pages when it needs them.
	for line := range strings.Lines(string(maps)) {
		var start, end uintptr
		if _, err := fmt.Sscanf(line, "%x-%x r--s", &start, &end); err == nil && strings.HasSuffix(line, " "+path+"\n") {
			_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, start, end-start, syscall.MADV_DONTNEED)
		}
	}
}
