package fleet

import "syscall"

func dieWithParent() *syscall.SysProcAttr { return &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL} }

// outliveParent also keeps a terminal's signals from the child.
func outliveParent() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setsid: true} }
