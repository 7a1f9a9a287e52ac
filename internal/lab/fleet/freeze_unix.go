//go:build unix

package fleet

import "syscall"

func (p *process) freeze() error { return p.Signal(syscall.SIGSTOP) }
func (p *process) resume() error { return p.Signal(syscall.SIGCONT) }
