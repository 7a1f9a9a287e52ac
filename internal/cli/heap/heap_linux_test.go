package heap

import (
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"
)

func TestMemoryIsFetchedJustAheadOfItsUse(t *testing.T) {
	const used = 2 * stripe
	memory, err := unix.Mmap(-1, 0, 3*leastLead, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = unix.Munmap(memory) }()
	_ = unix.Madvise(memory, unix.MADV_NOHUGEPAGE) // so that a page brings no neighbours with it
	if err := unix.Madvise(memory[:1], unix.MADV_POPULATE_WRITE); err != nil {
		t.Skipf("this kernel cannot fetch memory ahead: %v", err)
	}
	for at := 0; at <= used; at += hugePage {
		memory[at] = 7
	}
	start := uintptr(unsafe.Pointer(&memory[0]))
	fetchAhead(start, start+uintptr(len(memory)))
	if !isResident(start+used+stripe-hugePage) || isResident(start+used+leastLead+hugePage) {
		t.Error("memory was not fetched, or was fetched too far ahead")
	}
	if memory[used] != 7 || memory[used+hugePage] != 0 {
		t.Error("fetching has changed the memory")
	}
}
