//go:build !linux

package replica

func releaseMapping(string) {}
