//go:build !linux

package heap

// Expect does nothing, because only Linux is asked for huge pages.
func Expect(int64) {}

// Allow does nothing either.
func Allow(int64) {}
