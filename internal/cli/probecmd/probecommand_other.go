//go:build !unix

package probecmd

import "os/exec"

// cancelWithChildren can do no more here than exec does: it ends the command alone.
func cancelWithChildren(*exec.Cmd) {}
