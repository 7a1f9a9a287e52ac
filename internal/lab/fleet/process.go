package fleet

import (
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
)

// Command returns kmst with the given arguments, in the environment that nodes have.
func (c Config) Command(args ...string) *exec.Cmd {
	command := exec.Command(c.Binary, args...)
	inherited := slices.DeleteFunc(os.Environ(), func(variable string) bool { return strings.HasPrefix(variable, "KMST_") })
	command.Env, command.SysProcAttr = slices.Concat(inherited, c.Env), dieWithParent()
	return command
}

// process is a child that is always waited for.
type process struct {
	*os.Process
	ended  chan struct{}
	result error // once it has ended
	frozen bool
}

func spawn(command *exec.Cmd) (*process, error) {
	p, started := &process{ended: make(chan struct{})}, make(chan error)
	go func() {
		// The parent that Linux watches is the thread, so that must last as long as the child.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		err := command.Start()
		p.Process = command.Process
		started <- err
		if err == nil {
			p.result = command.Wait()
			close(p.ended)
		}
	}()
	if err := <-started; err != nil {
		return nil, err
	}
	return p, nil
}

func (p *process) hasEnded() bool {
	select {
	case <-p.ended:
		return true
	default:
		return false
	}
}
