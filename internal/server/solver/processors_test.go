package solver

import (
	"math"
	"testing"
	"testing/fstest"
)

func TestQuotaReadsBothKindsOfControlGroup(t *testing.T) {
	for _, c := range []struct {
		files map[string]string
		want  float64
	}{
		{nil, math.Inf(1)},
		{map[string]string{"cpu.max": "max 100000\n"}, math.Inf(1)},
		{map[string]string{"cpu.max": "2000 10000\n"}, 0.2},
		{map[string]string{"cpu/cpu.cfs_quota_us": "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, math.Inf(1)},
		{map[string]string{"cpu/cpu.cfs_quota_us": "250000\n", "cpu/cpu.cfs_period_us": "100000\n"}, 2.5},
	} {
		cgroup := fstest.MapFS{}
		for name, text := range c.files {
			cgroup[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := quota(cgroup); got != c.want {
			t.Errorf("%q: got %v, want %v", c.files, got, c.want)
		}
	}
}
