package fleet

import (
	"archive/tar"
	"bytes"
	"cmp"
	"debug/elf"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// These are paths inside a container.
const (
	containedBinary = "/kmst"
	containedData   = "/data"
)

// libraryLine matches a line in which ldd gives the path of a library or of the loader.
var libraryLine = regexp.MustCompile(`(?m)^\s*(?:\S+ => )?(/.*) \(0x[0-9a-f]+\)$`)

// librariesOf lists the files that a binary needs to start. A static one needs none.
func librariesOf(binary string) (paths []string, err error) {
	file, err := elf.Open(binary)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	if !slices.ContainsFunc(file.Progs, func(p *elf.Prog) bool { return p.Type == elf.PT_INTERP }) {
		return nil, nil
	}
	listing, err := exec.Command("ldd", binary).Output()
	if err != nil {
		return nil, fmt.Errorf("ldd cannot list the libraries of %s (%w); build it with CGO_ENABLED=0, so that it needs none", binary, err)
	}
	for _, match := range libraryLine.FindAllStringSubmatch(string(listing), -1) {
		paths = append(paths, match[1])
	}
	return paths, nil
}

// imageArchive is a whole file system: the binary, its libraries at their own paths, and /tmp.
func imageArchive(binary string, libraries []string) (*bytes.Buffer, error) {
	archive := new(bytes.Buffer)
	w := tar.NewWriter(archive)
	sources, dirs := map[string]string{containedBinary: binary}, map[string]int64{"/tmp": 0o1777}
	for _, library := range libraries {
		sources[library] = library
		// Docker may close a directory to all but root, unless the archive lists it.
		for dir := filepath.Dir(library); dir != "/"; dir = filepath.Dir(dir) {
			dirs[dir] = cmp.Or(dirs[dir], 0o755)
		}
	}
	for _, dir := range slices.Sorted(maps.Keys(dirs)) {
		if err := w.WriteHeader(&tar.Header{Typeflag: tar.TypeDir, Name: strings.TrimPrefix(dir, "/"), Mode: dirs[dir]}); err != nil {
			return nil, err
		}
	}
	for path, source := range sources {
		contents, err := os.ReadFile(source)
		if err != nil {
			return nil, err
		}
		if err := w.WriteHeader(&tar.Header{Name: strings.TrimPrefix(path, "/"), Mode: 0o755, Size: int64(len(contents))}); err != nil {
			return nil, err
		}
		if _, err := w.Write(contents); err != nil {
			return nil, err
		}
	}
	return archive, w.Close()
}
