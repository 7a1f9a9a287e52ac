package node

import "github.com/prometheus/procfs"

// peakMemory is the most bytes that the process has had resident.
func peakMemory() (uint64, error) {
	// Linux's getrusage would not do: a child starts with the mark of its parent.
	self, err := procfs.Self()
	if err != nil {
		return 0, err
	}
	status, err := self.NewStatus()
	return status.VmHWM, err
}

// residentMemory is 0 if it cannot be found.
func residentMemory() uint64 {
	self, err := procfs.Self()
	if err != nil {
		return 0
	}
	status, _ := self.NewStatus()
	return status.VmRSS
}
