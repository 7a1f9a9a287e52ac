package fleet

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
)

// keeperScript makes an object, prints its id, and removes it at the end of the pipe on descriptor 3.
// It ignores SIGPIPE, because the reader of its output may have been killed.
const keeperScript = `trap '' PIPE
kind=$1
shift
id=$(docker "$kind" "$@") || exit
echo "$id"
read -r nothing <&3
docker "$kind" rm --force "$id" >/dev/null`

// lease is a Docker container or image that lasts until it is released or this process ends, even
// by kill -9. A shell, the keeper, both makes and removes it, so it never exists without an owner.
type lease struct {
	id         string
	keeper     *exec.Cmd
	hold       *os.File // The keeper waits until every copy of this is closed.
	complaints strings.Builder
}

// leaseImage makes an image of the files in a tar archive.
func leaseImage(archive io.Reader) (*lease, error) {
	keeper := keeperOf("image", "import", "-")
	keeper.Stdin = archive
	return newLease(keeper)
}

// leaseContainer makes a container that has yet to be started. The image is not removed before the container is.
func leaseContainer(image *lease, options, command []string) (*lease, error) {
	keeper := keeperOf("container", "create")
	keeper.Args = append(keeper.Args, options...)
	keeper.Args = append(keeper.Args, image.id)
	keeper.Args = append(keeper.Args, command...)
	return newLease(keeper, image.hold)
}

func keeperOf(kind string, args ...string) *exec.Cmd {
	keeper := exec.Command("/bin/sh", append([]string{"-c", keeperScript, "kmst-keeper", kind}, args...)...)
	keeper.SysProcAttr = outliveParent()
	return keeper
}

// newLease starts a keeper, which keeps the holds of other leases open for as long as it runs.
func newLease(keeper *exec.Cmd, holds ...*os.File) (*lease, error) {
	awaited, hold, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer awaited.Close()
	l := &lease{keeper: keeper, hold: hold}
	keeper.ExtraFiles = append([]*os.File{awaited}, holds...)
	keeper.Stderr = &l.complaints
	out, err := keeper.StdoutPipe()
	if err == nil {
		err = keeper.Start()
	}
	if err != nil {
		return nil, errors.Join(err, hold.Close())
	}
	line, err := bufio.NewReader(out).ReadString('\n')
	if err != nil {
		return nil, cmp.Or(l.release(), err)
	}
	l.id = strings.TrimSpace(line)
	return l, nil
}

// release returns once the object is gone.
func (l *lease) release() error {
	l.hold.Close()
	if err := l.keeper.Wait(); err != nil {
		return fmt.Errorf("docker has failed (%w): %s", err, strings.TrimSpace(l.complaints.String()))
	}
	return nil
}
