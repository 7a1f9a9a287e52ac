package fleet

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// Cores is a share of processor time, where 1 is all of one core's.
type Cores float64

const (
	// cpuPeriod is in microseconds. It is short, so that a node that has used its share is not silent for long.
	cpuPeriod = 10_000
	// LeastCores is a millisecond in each period, the smallest quota that Linux takes.
	LeastCores Cores = 0.1
)

// A node in a container inherits only these variables, which tune Go's runtime.
var inheritedVariables = []string{"GOGC", "GOMEMLIMIT", "GOMAXPROCS", "GODEBUG", "GOTRACEBACK"}

// Rig runs nodes in Docker containers that each get the same share of a core, so that more
// nodes have more processor time, as more machines would. The containers use the host's
// network, and see no file of the host but their data. The rig's image outlasts them all.
type Rig struct {
	cores       Cores
	image       *lease
	libraryPath string
}

// NewRig makes an image of a kmst binary. The rig must be closed, after its fleets. See [CheckDocker].
func NewRig(binary string, cores Cores) (*Rig, error) {
	libraries, err := librariesOf(binary)
	if err != nil {
		return nil, err
	}
	archive, err := imageArchive(binary, libraries)
	if err != nil {
		return nil, err
	}
	image, err := leaseImage(archive)
	if err != nil {
		return nil, err
	}
	var dirs []string
	for _, library := range libraries {
		dirs = append(dirs, filepath.Dir(library))
	}
	return &Rig{cores: cores, image: image, libraryPath: strings.Join(slices.Compact(dirs), ":")}, nil
}

// Close removes the image.
func (r *Rig) Close() error { return r.image.release() }

// spawn runs kmst with data at containedData. The process is the docker command, which passes
// on the output, the exit status and SIGTERM. When it ends, the container is removed.
func (r *Rig) spawn(args, env []string, data string, log *os.File) (*process, error) {
	data, err := filepath.Abs(data)
	if err != nil {
		return nil, err
	}
	if err := os.MkdirAll(data, 0o700); err != nil {
		return nil, err
	}
	container, err := leaseContainer(r.image, r.options(env, data), append([]string{containedBinary}, args...))
	if err != nil {
		return nil, err
	}
	command := exec.Command("docker", "container", "start", "--attach", container.id)
	command.SysProcAttr = dieWithParent()
	return spawn(command, log, container)
}

func (r *Rig) options(env []string, data string) []string {
	// Docker reads a mount as a line of CSV, and the path may have commas or quotes.
	source := `"source=` + strings.ReplaceAll(data, `"`, `""`) + `"`
	options := []string{
		"--network", "host",
		"--cpu-period", strconv.Itoa(cpuPeriod),
		"--cpu-quota", strconv.Itoa(int(math.Round(float64(r.cores) * cpuPeriod))),
		"--user", fmt.Sprintf("%d:%d", os.Getuid(), os.Getgid()),
		"--mount", "type=bind," + source + ",target=" + containedData,
		"--log-driver", "none",
		"--env", "LD_LIBRARY_PATH=" + r.libraryPath,
	}
	for _, variable := range slices.Concat(inheritedVariables, env) {
		options = append(options, "--env", variable)
	}
	return options
}
