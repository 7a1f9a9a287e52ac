package powercut

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"unsafe"

	"golang.org/x/sys/unix"
)

// notification is the kernel's struct seccomp_notif: a call that waits for a response.
type notification struct {
	id     uint64
	thread uint32
	_      uint32 // flags
	_      int32  // the number of the call
	_      uint32 // the architecture
	_      uint64 // the instruction pointer
	args   [6]uint64
}

// response is the kernel's struct seccomp_notif_resp. With only its id set, the call returns 0.
type response struct {
	id uint64
	_  int64  // the result
	_  int32  // the error
	_  uint32 // flags
}

// listener is a file descriptor that delivers the syncs of one filter's processes.
type listener int

// Available returns an error if this system cannot hand a process's syncs to a test.
func Available() error {
	result := make(chan error)
	go func() {
		l, err := filterThread()
		if err == nil {
			err = l.close()
		}
		result <- err
	}()
	return <-result
}

// filterThread diverts the syncs of the calling thread, and of the processes that it
// starts. A filter cannot be removed, so the goroutine stays locked to the thread,
// which then ends with it.
func filterThread() (listener, error) {
	runtime.LockOSThread()
	// This is what lets an ordinary user install a filter.
	if err := unix.Prctl(unix.PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0); err != nil {
		return 0, fmt.Errorf("cannot give up new privileges: %w", err)
	}
	const loadCallNumber, jumpIfEqual = unix.BPF_LD | unix.BPF_W | unix.BPF_ABS, unix.BPF_JMP | unix.BPF_JEQ
	filter := []unix.SockFilter{
		{Code: loadCallNumber},
		{Code: jumpIfEqual, K: unix.SYS_FSYNC, Jt: 2},
		{Code: jumpIfEqual, K: unix.SYS_FDATASYNC, Jt: 1},
		{Code: unix.BPF_RET, K: unix.SECCOMP_RET_ALLOW},
		{Code: unix.BPF_RET, K: unix.SECCOMP_RET_USER_NOTIF},
	}
	program := unix.SockFprog{Len: uint16(len(filter)), Filter: &filter[0]}
	// Without the second flag, any signal would make a caller withdraw its sync and make it again.
	const flags = unix.SECCOMP_FILTER_FLAG_NEW_LISTENER | unix.SECCOMP_FILTER_FLAG_WAIT_KILLABLE_RECV
	fd, _, errno := unix.Syscall(unix.SYS_SECCOMP, unix.SECCOMP_SET_MODE_FILTER, flags, uintptr(unsafe.Pointer(&program)))
	if errno != 0 {
		return 0, fmt.Errorf("seccomp user notification is unavailable: %w", errno)
	}
	return listener(fd), nil
}

func (l listener) close() error { return unix.Close(int(l)) }

// serve passes each sync to handle, as a link in /proc to what is synced, until stop
// becomes readable. If handle returns true the call succeeds, without reaching the real
// disk. Otherwise it never returns.
func (l listener) serve(stop *os.File, handle func(link string) bool) error {
	for {
		ready := []unix.PollFd{{Fd: int32(l), Events: unix.POLLIN}, {Fd: int32(stop.Fd()), Events: unix.POLLIN}}
		_, err := unix.Poll(ready, -1)
		if err == nil {
			if ready[0].Revents&unix.POLLIN == 0 {
				return nil
			}
			err = l.serveOne(handle)
		}
		withdrawn := errors.Is(err, unix.ENOENT)
		if err != nil && !withdrawn && !errors.Is(err, unix.EINTR) {
			return fmt.Errorf("cannot serve a sync: %w", err)
		}
	}
}

func (l listener) serveOne(handle func(link string) bool) error {
	var call notification
	if err := l.ioctl(unix.SECCOMP_IOCTL_NOTIF_RECV, unsafe.Pointer(&call)); err != nil {
		return err
	}
	if !handle(fmt.Sprintf("/proc/%d/fd/%d", call.thread, int32(call.args[0]))) {
		return nil
	}
	for {
		err := l.ioctl(unix.SECCOMP_IOCTL_NOTIF_SEND, unsafe.Pointer(&response{id: call.id}))
		if !errors.Is(err, unix.EINTR) {
			return err
		}
	}
}

func (l listener) ioctl(request uintptr, argument unsafe.Pointer) error {
	_, _, errno := unix.Syscall(unix.SYS_IOCTL, uintptr(l), request, uintptr(argument))
	if errno != 0 {
		return errno
	}
	return nil
}
