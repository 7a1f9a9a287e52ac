package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// contents are the files and folders of a checkout that a release carries.
var contents = []string{"README.md", "deploy", "docs", "examples", "messages/api.proto"}

// keyExtensions mark the files that a deployment may have left in a checkout, and that must never be released.
var keyExtensions = []string{".credential", ".secret"}

// isCarried reports whether the file or folder at a path of the checkout is in a release.
func isCarried(name string) bool {
	if strings.HasPrefix(path.Base(name), ".") || slices.Contains(keyExtensions, path.Ext(name)) {
		return false
	}
	return slices.ContainsFunc(contents, func(top string) bool { return name == top || strings.HasPrefix(name, top+"/") })
}

func copyContents(checkout fs.FS, folder string) error {
	for _, top := range contents {
		err := fs.WalkDir(checkout, top, func(name string, entry fs.DirEntry, err error) error {
			switch {
			case err != nil:
				return err
			case entry.IsDir() && !isCarried(name):
				return fs.SkipDir
			case entry.IsDir() || !isCarried(name):
				return nil
			}
			return copyFile(checkout, name, filepath.Join(folder, name))
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func copyFile(checkout fs.FS, name, destination string) error {
	info, err := fs.Stat(checkout, name)
	if err != nil {
		return err
	}
	text, err := fs.ReadFile(checkout, name)
	if err != nil {
		return err
	}
	if path.Ext(name) == ".md" {
		page, err := withoutSourceLinks(checkout, name, string(text))
		if err != nil {
			return err
		}
		text = []byte(page)
	}
	if err := os.MkdirAll(filepath.Dir(destination), 0o755); err != nil {
		return err
	}
	return os.WriteFile(destination, text, 0o644|info.Mode()&0o111)
}

// linkOrCode matches a link, with its text and its target as groups. It also matches
// a block or a span of code, so that nothing within one is taken for a link.
var linkOrCode = regexp.MustCompile("(?s)```.*?```|`[^`\n]*`|" + `\[([^\[\]]*)\]\(([^)\s]+)\)`)

// withoutSourceLinks turns each link of a page to the source code, which a release lacks, into
// words that say where the file is. It fails if a link leads nowhere even in the checkout.
func withoutSourceLinks(checkout fs.FS, name, page string) (string, error) {
	var faults []error
	page = linkOrCode.ReplaceAllStringFunc(page, func(match string) string {
		groups := linkOrCode.FindStringSubmatch(match)
		words, target := groups[1], groups[2]
		relative, _, _ := strings.Cut(target, "#")
		if relative == "" || strings.Contains(target, "://") {
			return match
		}
		file := path.Join(path.Dir(name), relative)
		if _, err := fs.Stat(checkout, file); err != nil {
			faults = append(faults, fmt.Errorf("%s: the link to %s is broken", name, target))
		}
		switch {
		case isCarried(file):
			return match
		case strings.Trim(words, "`/") == file:
			return fmt.Sprintf("`%s` (in the source)", file)
		}
		return fmt.Sprintf("%s (`%s` in the source)", words, file)
	})
	return page, errors.Join(faults...)
}
