//go:build !linux

package node

import runtimemetrics "runtime/metrics"

// residentMemory is what Go holds from the system, which is the nearest figure that every system has.
func residentMemory() uint64 {
	samples := []runtimemetrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	runtimemetrics.Read(samples)
	return samples[0].Value.Uint64() - samples[1].Value.Uint64()
}
