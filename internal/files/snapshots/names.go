package snapshots

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/files/times"
)

// file is a snapshot and its time.
type file struct {
	path string
	t    float64
}

var (
	// A name seldom has colons, so the parts of its time of day may be joined in other ways.
	yearFirstName = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`((?:19|20)\d\d)[-_.]?([01]\d)[-_.]?([0-3]\d)(?:[T_ -]?([0-2]\d)(?:[-_:.h]?([0-5]\d)(?:[-_:.]?([0-5]\d))?)?)?`)
	})
	otherTimeName = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`\d\d?[-.]\d\d?[-.]\d{4}|(?:19|20)\d\d-[01]\d|\d\d?:\d\d(?::\d\d)?`)
	})
	numberInName = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`\d+(?:\.\d+)?`)
	})
)

// timed returns the files in order of time, with the form of those times. If the names do not
// give each file a time of its own, the files count from 0 as they come.
func timed(paths []string, whole *text.File) ([]file, times.Form, error) {
	for _, labels := range [][]string{matches(paths, yearFirstDate), matches(paths, otherTime), varyingNumbers(paths)} {
		files, form, err := parse(paths, labels, whole.Options.Dates)
		if files != nil || err != nil {
			return files, form, err
		}
	}
	files := make([]file, len(paths))
	for i, path := range paths {
		files[i] = file{path, float64(i)}
	}
	if len(paths) > 1 {
		whole.Warn(0, fmt.Sprintf("the names do not give each file a time of its own, so %s is at time 0, %s at 1, and so on",
			filepath.Base(paths[0]), filepath.Base(paths[1])))
	}
	return files, times.Form{}, nil
}

// parse returns no files unless the labels are a different time for each path.
func parse(paths, labels []string, order string) (files []file, form times.Form, err error) {
	column := times.Column{Order: order}
	for _, label := range labels {
		column.Settle(label)
	}
	for i, label := range labels {
		t, err := column.Parse(label)
		if errors.Is(err, times.ErrOrder) {
			return nil, form, inFile(paths[i], err)
		}
		if err == nil {
			files = append(files, file{paths[i], t})
		}
	}
	slices.SortFunc(files, func(a, b file) int { return cmp.Compare(a.t, b.t) })
	if len(slices.CompactFunc(files, func(a, b file) bool { return a.t == b.t })) < len(paths) {
		return nil, form, nil
	}
	return files, column.Form(), nil
}

// matches returns what find finds in the name of each file.
func matches(paths []string, find func(name string) string) (labels []string) {
	for _, path := range paths {
		labels = append(labels, find(filepath.Base(path)))
	}
	return labels
}

// yearFirstDate returns a date that starts with its year as ISO 8601 writes it, or "".
func yearFirstDate(name string) string {
	parts := yearFirstName().FindStringSubmatch(name)
	if parts == nil || !standsAlone(name, parts[0]) {
		return ""
	}
	date := strings.Join(parts[1:4], "-")
	if parts[4] == "" {
		return date
	}
	return strings.TrimSuffix(date+"T"+parts[4]+":"+cmp.Or(parts[5], "00")+":"+parts[6], ":")
}

func otherTime(name string) string {
	if found := otherTimeName().FindString(name); standsAlone(name, found) {
		return found
	}
	return ""
}

// standsAlone reports whether a part of a name is not cut from a longer number.
func standsAlone(name, part string) bool {
	before, after, _ := strings.Cut(name, part)
	return strings.TrimRight(before, "0123456789") == before && strings.TrimLeft(after, "0123456789") == after
}

// varyingNumbers returns the number in each path, if the paths have just one in which they differ.
func varyingNumbers(paths []string) (labels []string) {
	var numbers [][]string
	varying := -1
	for _, path := range paths {
		own := numberInName().FindAllString(path, -1)
		numbers = append(numbers, own)
		if len(own) != len(numbers[0]) {
			return nil
		}
		for i, number := range own {
			if number == numbers[0][i] {
				continue
			}
			if varying >= 0 && varying != i {
				return nil
			}
			varying = i
		}
	}
	if varying < 0 {
		return nil
	}
	for _, own := range numbers {
		labels = append(labels, own[varying])
	}
	return labels
}

// padNumbers makes names compare as people would have them, with 9 before 10.
func padNumbers(name string) string {
	const width = 24
	return numberInName().ReplaceAllStringFunc(name, func(number string) string {
		whole, _, _ := strings.Cut(number, ".")
		return strings.Repeat("0", max(0, width-len(whole))) + number
	})
}
