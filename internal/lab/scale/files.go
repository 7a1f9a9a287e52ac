package scale

import (
	"bytes"
	"encoding/csv"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// save writes all files afresh.
func (l *Lab) save(dir string) error {
	var cells, nodes []Row
	for _, r := range l.results {
		cells, nodes = append(cells, r.Row()), append(nodes, r.NodeRows()...)
	}
	files := map[string]func(io.Writer) error{
		"cells.csv": func(w io.Writer) error { return writeCSV(w, placeholder.Row(), cells) },
		"nodes.csv": func(w io.Writer) error { return writeCSV(w, placeholder.NodeRows()[0], nodes) },
	}
	for _, f := range plots(l.config.Servers != nil) {
		files[f.file+".svg"] = f.chart(l.results).WriteSVG
	}
	for name, write := range files {
		if err := replace(filepath.Join(dir, name), write); err != nil {
			return err
		}
	}
	return nil
}

// replace leaves the old file or the new, whenever the process ends.
func replace(path string, write func(io.Writer) error) error {
	var contents bytes.Buffer
	if err := write(&contents); err != nil {
		return err
	}
	draft := path + ".tmp"
	defer os.Remove(draft)
	if err := os.WriteFile(draft, contents.Bytes(), 0o644); err != nil {
		return err
	}
	return os.Rename(draft, path)
}

func writeCSV(w io.Writer, header Row, rows []Row) error {
	lines := make([][]string, 1+len(rows))
	for i, column := range header {
		lines[0] = append(lines[0], column.Name)
		for j, row := range rows {
			lines[1+j] = append(lines[1+j], row[i].csv())
		}
	}
	return csv.NewWriter(w).WriteAll(lines)
}

// csv puts an apostrophe before text that a spreadsheet would take for a formula.
func (f Field) csv() string {
	if known(f.Number) {
		return strconv.FormatFloat(f.Number, 'f', -1, 64)
	}
	if strings.IndexAny(strings.TrimSpace(f.Text), "=+-@") == 0 {
		return "'" + f.Text
	}
	return f.Text
}
