//go:build unix

package progress

import "golang.org/x/sys/unix"

// inBackground reports whether the terminal is another job's for now.
func inBackground(fd int) bool {
	foreground, err := unix.IoctlGetInt(fd, unix.TIOCGPGRP)
	own, _ := unix.Getpgid(0) // a process can always ask about itself
	return err == nil && foreground != own
}
