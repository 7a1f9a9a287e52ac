package heap

import (
	"runtime"
	"syscall"
)

// Expect asks for huge pages under the next so many bytes of the heap. The
// engine reads large arrays at random, and Go itself never asks, which costs a
// fifth of a large run where the system gives them only on request.
func Expect(bytes int64) {
	const least, most = 64 << 20, 1<<31 - 1
	if bytes < least {
		return
	}
	// The block is never touched. Once collected, its addresses are the ones used next.
	_ = syscall.Madvise(make([]byte, min(bytes, most)), syscall.MADV_HUGEPAGE) // advice may be refused
	runtime.GC()
}
