//go:build !linux

package cli

func expectHeap(int64) {}
