//go:build !linux

package heap

// Expect does nothing, because only Linux is asked for huge pages.
func Expect(int64) {}
