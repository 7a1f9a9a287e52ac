//go:build unix

package probecmd

import (
	"errors"
	"os"
	"os/exec"
	"syscall"
)

// cancelWithChildren makes cancellation end what a script has started, too. It takes
// a session, as a mere process group would be stopped for good if it read the terminal.
func cancelWithChildren(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	command.Cancel = func() error {
		err := syscall.Kill(-command.Process.Pid, syscall.SIGKILL)
		if errors.Is(err, syscall.ESRCH) {
			return os.ErrProcessDone
		}
		return err
	}
}
