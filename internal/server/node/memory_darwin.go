package node

import "syscall"

// peakMemory is the most bytes that the process has had resident.
func peakMemory() (uint64, error) {
	var usage syscall.Rusage
	err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage)
	return uint64(usage.Maxrss), err
}
