package export

import (
	"io"
	"slices"
	"strconv"

	"github.com/kinetic-mst/kmst/internal/files/pieces"
)

// WriteGroups writes a CSV row for each vertex, group by group. Groups are numbered from 1.
func WriteGroups(w io.Writer, groups [][]string) error {
	var numbers []int
	for i, members := range groups {
		for range members {
			numbers = append(numbers, i+1)
		}
	}
	return writeNumbered(w, "vertex,group", slices.Concat(groups...), func(i int) int { return numbers[i] })
}

// WriteLeaves writes a CSV row for each leaf of a linkage, in order. Leaves are numbered from 0.
func WriteLeaves(w io.Writer, vertices []string) error {
	return writeNumbered(w, "vertex,leaf", vertices, func(i int) int { return i })
}

// writeNumbered writes each name beside a number. It writes nothing if CSV cannot hold one of the names.
func writeNumbered(w io.Writer, header string, names []string, number func(i int) int) error {
	if err := checkNames(names, "CSV", isOutsideCSV, useJSON); err != nil {
		return err
	}
	if _, err := w.Write(append(startCSV(hasMoreThanASCII(names)), header+"\n"...)); err != nil {
		return err
	}
	return pieces.Write(w, len(names), func(dst []byte, i int) []byte {
		dst = append(appendNameCell(dst, names[i], false), ',')
		return append(strconv.AppendInt(dst, int64(number(i)), 10), '\n')
	})
}
