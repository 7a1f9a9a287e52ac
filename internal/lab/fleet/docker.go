package fleet

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"runtime"
	"strings"
	"time"
)

const dockerTimeout = 30 * time.Second

// CheckDocker says why no [Rig] can run here, or returns nil.
func CheckDocker(ctx context.Context) error {
	if runtime.GOOS != "linux" {
		return errors.New("only on Linux can a container run this program and share its loopback")
	}
	if _, err := exec.LookPath("docker"); err != nil {
		return errors.New("there is no docker command in PATH; install Docker Engine")
	}
	if _, err := askDocker(ctx, "version"); err != nil {
		return fmt.Errorf("the Docker daemon cannot be reached; start it, or get permission to use it: %w", err)
	}
	abilities, err := askDocker(ctx, "info", "--format", "{{.CPUCfsQuota}} {{.SecurityOptions}}")
	switch {
	case err != nil:
		return err
	case strings.Contains(abilities, "name=rootless"), strings.Contains(abilities, "name=userns"):
		return errors.New("the Docker daemon is rootless or remaps users, so its containers cannot share this machine's loopback")
	case !strings.HasPrefix(abilities, "true"):
		// Docker would only warn, and run the nodes at full speed.
		return errors.New("the Docker daemon cannot limit CPU time; enable the kernel's cpu controller for it")
	}
	return nil
}

func askDocker(ctx context.Context, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, dockerTimeout)
	defer cancel()
	answer, err := exec.CommandContext(ctx, "docker", args...).Output()
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && len(exit.Stderr) > 0 {
		return "", errors.New(strings.TrimSpace(string(exit.Stderr)))
	}
	return string(answer), cmp.Or(ctx.Err(), err)
}
