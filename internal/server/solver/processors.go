package solver

import (
	"io/fs"
	"math"
	"os"
	"runtime"
	"strconv"
	"strings"
)

// Processors is how many jobs this process can really work on at once. In a container, Go allows at least two
// however little processor time there is. A second job would then only double the memory, and make each take twice as long.
func Processors() int {
	return int(math.Ceil(min(float64(runtime.GOMAXPROCS(0)), quota(os.DirFS("/sys/fs/cgroup")))))
}

// quota is the number of processors that a container's control group allows, in either version of those. It is +Inf if there is no limit.
func quota(cgroup fs.FS) float64 {
	var fields []string
	for _, name := range []string{"cpu.max", "cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"} {
		if text, err := fs.ReadFile(cgroup, name); err == nil {
			fields = append(fields, strings.Fields(string(text))...)
		}
	}
	if len(fields) < 2 {
		return math.Inf(1)
	}
	// No limit is written as "max" or as -1.
	time, _ := strconv.Atoi(fields[0])
	period, _ := strconv.Atoi(fields[1])
	if time <= 0 || period <= 0 {
		return math.Inf(1)
	}
	return float64(time) / float64(period)
}
