package main

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// module is other people's code that the programs link.
type module struct {
	title    string   // its path and version
	files    fs.FS    // its source
	packages []string // the folders of those that are linked
}

// listedPackage is what go list says of a package. One of the standard library has no module.
type listedPackage struct {
	Dir    string
	Module *struct {
		Path, Version, Dir string
		Main               bool
	}
}

// linkedModules returns Go's own library, and then by path the modules that the programs link on a platform.
func linkedModules(platform string, programs []string) ([]module, error) {
	listing, err := runGo(platform, append([]string{"list", "-deps", "-json=Dir,Module"}, programs...)...)
	if err != nil {
		return nil, err
	}
	byTitle := map[string]module{}
	for decoder := json.NewDecoder(bytes.NewReader(listing)); decoder.More(); {
		var p listedPackage
		if err := decoder.Decode(&p); err != nil {
			return nil, err
		}
		if p.Module == nil || p.Module.Main {
			continue
		}
		folder, err := filepath.Rel(p.Module.Dir, p.Dir)
		if err != nil {
			return nil, err
		}
		title := p.Module.Path + " " + p.Module.Version
		byTitle[title] = module{title, os.DirFS(p.Module.Dir), append(byTitle[title].packages, filepath.ToSlash(folder))}
	}
	library, err := standardLibrary(platform)
	modules := slices.SortedFunc(maps.Values(byTitle), func(a, b module) int { return cmp.Compare(a.title, b.title) })
	return append([]module{library}, modules...), err
}

func standardLibrary(platform string) (module, error) {
	settings, err := runGo(platform, "env", "GOVERSION", "GOROOT")
	version, root, _ := strings.Cut(strings.TrimSpace(string(settings)), "\n")
	return module{title: "The Go standard library " + version, files: os.DirFS(root)}, err
}

// runGo runs the go command with the settings of a release's build.
func runGo(platform string, args ...string) ([]byte, error) {
	system, processor, _ := strings.Cut(platform, "/")
	command := exec.Command("go", args...)
	command.Env = append(os.Environ(), "GOOS="+system, "GOARCH="+processor, "CGO_ENABLED=0")
	command.Stderr = os.Stderr
	output, err := command.Output()
	if err != nil {
		return nil, fmt.Errorf("go %s: %w", args[0], err)
	}
	return output, nil
}

var (
	licenceName = regexp.MustCompile(`(?i)^(?:[a-z0-9]+[-_])?(?:(?:un)?licen[cs]e|copying)(?:[-_.].*)?$`)
	// otherNoticeName matches the files that a licence may require to be passed on with it.
	otherNoticeName = regexp.MustCompile(`(?i)^(?:notice|patents|copyright)(?:[-_.].*)?$`)
)

// noticeFiles lists those at the top of the module, and in any folder on the way to a linked package.
func (m module) noticeFiles() (names []string, err error) {
	folders := map[string]bool{".": true}
	for _, folder := range m.packages {
		for ; !folders[folder]; folder = path.Dir(folder) {
			folders[folder] = true
		}
	}
	licensed := false
	for _, folder := range slices.Sorted(maps.Keys(folders)) {
		entries, err := fs.ReadDir(m.files, folder)
		if err != nil {
			return nil, err
		}
		for _, entry := range entries {
			name := entry.Name()
			if entry.IsDir() || path.Ext(name) == ".go" {
				continue
			}
			licensed = licensed || licenceName.MatchString(name)
			if licenceName.MatchString(name) || otherNoticeName.MatchString(name) {
				names = append(names, path.Join(folder, name))
			}
		}
	}
	if !licensed {
		return nil, fmt.Errorf("%s has no licence file, so it cannot be released", m.title)
	}
	return names, nil
}

const noticesPreface = `The programs of this release contain the code listed below, unchanged. Each entry has the
notices that come with that code. The command "go mod download PATH@VERSION" fetches a module's source.
`

// notices is the text of all the modules' notices.
func notices(modules []module) ([]byte, error) {
	text := []byte(noticesPreface)
	for _, m := range modules {
		names, err := m.noticeFiles()
		if err != nil {
			return nil, err
		}
		for _, name := range names {
			notice, err := fs.ReadFile(m.files, name)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", m.title, err)
			}
			text = fmt.Appendf(text, "\n==== %s: %s ====\n\n%s\n", m.title, name, bytes.TrimRight(notice, "\r\n"))
		}
	}
	return text, nil
}
