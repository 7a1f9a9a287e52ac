package fleet

import (
	"errors"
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

// process is a child that is always waited for. Once it has ended, its container is gone too.
type process struct {
	*os.Process
	container *lease // This is nil unless the child stands for a node in a container.
	ended     chan struct{}
	// These are the outcomes of the child and of its container's removal, once it has ended.
	result, removal error
	frozen          bool
}

// spawn takes over the container, which may be nil, even if it fails.
func spawn(command *exec.Cmd, log *os.File, container *lease) (*process, error) {
	command.Stdout, command.Stderr = log, log
	p, started := &process{container: container, ended: make(chan struct{})}, make(chan error)
	go func() {
		// The parent that Linux watches is the thread, so that must last as long as the child.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		err := command.Start()
		p.Process = command.Process
		started <- err
		if err == nil {
			p.result = command.Wait()
		}
		if container != nil {
			p.removal = container.release()
		}
		close(p.ended)
	}()
	if err := <-started; err != nil {
		<-p.ended
		return nil, errors.Join(err, p.removal)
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
