package heap

import (
	"runtime"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

// Expect asks for huge pages under the next so many bytes of the heap, and has them fetched a little before they are needed.
func Expect(bytes int64) {
	const least = 64 << 20
	if bytes < least {
		return
	}
	start, end := advise(bytes)
	if runtime.GOMAXPROCS(0) > 1 {
		go fetchAhead(start+hugePage-start%hugePage, end)
	}
}

// Allow asks for huge pages under the next so many bytes of the heap, which may never be needed.
func Allow(bytes int64) { advise(bytes) }

// advise asks for huge pages, and returns the range of addresses. The engine reads large arrays at random, and
// Go itself never asks, which costs a fifth of a large run where the system gives them only on request.
func advise(bytes int64) (start, end uintptr) {
	const most = 1<<31 - 1
	// The block is never touched. Once collected, its addresses are the ones used next, from the lowest up. But Go
	// would clear all of it if its first page had ever been in use, so a plug as large as the heap so far goes first.
	var sofar runtime.MemStats
	runtime.ReadMemStats(&sofar)
	plug := make([]byte, sofar.HeapSys)
	block := make([]byte, min(bytes, most))
	for _, memory := range [][]byte{plug, block} {
		_ = unix.Madvise(memory, unix.MADV_HUGEPAGE) // advice may be refused
	}
	start = uintptr(unsafe.Pointer(unsafe.SliceData(block)))
	end = start + uintptr(len(block))
	runtime.GC()
	return start, end
}

const (
	hugePage = 2 << 20
	// Memory is fetched in stripes. What the heap never reaches is wasted, so the lead is a share of its size, within these bounds.
	stripe                         = 4 * hugePage
	leadShare, leastLead, mostLead = 6, 2 * stripe, 6 * stripe
	// The heap is looked at this often, until it has not grown for so long.
	glance, patience = time.Millisecond, time.Second
)

// fetchAhead has the system supply the memory in a range of addresses just ahead of the heap. On a virtual machine that can take
// a millisecond a megabyte, which is better spent on a spare processor than in the midst of work that has only one.
//
// The first huge page of each stripe is left out. Once it is there, the heap has reached the stripe.
func fetchAhead(start, end uintptr) {
	reached, fetched, grew := start, start, time.Now()
	for fetched+stripe <= end && time.Since(grew) < patience {
		for isResident(reached + stripe) {
			reached += stripe
			grew = time.Now()
		}
		fetched = max(fetched, reached)
		if fetched >= reached+min(max((reached-start)/leadShare, leastLead), mostLead) {
			time.Sleep(glance)
			continue
		}
		// This changes no contents, so it does no harm if the heap gets there first. Linux has had it since 5.14.
		if _, _, refusal := syscall.Syscall(unix.SYS_MADVISE, fetched+hugePage, stripe-hugePage, unix.MADV_POPULATE_WRITE); refusal != 0 {
			return
		}
		fetched += stripe
	}
}

func isResident(address uintptr) bool {
	var page byte
	_, _, refusal := syscall.Syscall(unix.SYS_MINCORE, address, 1, uintptr(unsafe.Pointer(&page)))
	return refusal == 0 && page&1 != 0
}
