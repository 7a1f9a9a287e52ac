// Package snapshots reads a series that has a file for each time: a matrix, an edge list or
// a graph in any other format. The names of the files give the times.
package snapshots

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/graphs"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/questions/frames"
)

// Read reads the files of one folder, or else the files listed. Every failure is a *text.Error,
// unless the context ends, which is noticed between two files.
func Read(ctx context.Context, paths []string, opts text.Options) (*frames.Table, error) {
	whole := &text.File{Name: commonName(paths), Options: opts}
	if opts.Time != "" {
		return nil, whole.ErrorAt(0, errors.New("--time does not apply, since the names of the files give the times"))
	}
	paths, err := list(paths)
	if err != nil {
		return nil, err
	}
	files, form, err := timed(paths, whole)
	if err != nil {
		return nil, err
	}
	s := snapshot{builder: frames.NewBuilder(1), sampled: map[model.Name]bool{}, vertices: map[string]bool{}, weights: map[model.Name][]float64{}}
	for _, file := range files {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if err := s.read(file, opts); err != nil {
			return nil, err
		}
	}
	if s.builder.Rows() == 0 {
		return nil, whole.ErrorAt(0, errors.New("the files have no edges"))
	}
	table := s.builder.Table(frames.Description{File: whole.Name, Clock: form, Columns: frames.Columns{Weight: opts.Weight}})
	noteAbsences(whole, table, files)
	if err := whole.TakeDoubt(); err != nil {
		return nil, err
	}
	return table, nil
}

// IsFolder reports whether a path is that of a folder.
func IsFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// commonName is what messages call the files as a whole.
func commonName(paths []string) string {
	switch len(paths) {
	case 0:
		return "series"
	case 1:
		return paths[0]
	}
	return paths[0] + " and " + text.Counted(len(paths)-1, "more file", "more files")
}

// list replaces one folder by its files, in natural order. It leaves out those that are hidden
// or describe the rest, and web pages, such as the report of an earlier run.
func list(paths []string) ([]string, error) {
	if len(paths) != 1 || !IsFolder(paths[0]) {
		return paths, nil
	}
	entries, err := os.ReadDir(paths[0])
	if err != nil {
		return nil, inFile(paths[0], err)
	}
	var files []string
	for _, entry := range entries {
		path, name := filepath.Join(paths[0], entry.Name()), strings.ToLower(entry.Name())
		aside := slices.ContainsFunc([]string{".", "~$", "readme", "license", "thumbs.db", "desktop.ini"}, func(start string) bool { return strings.HasPrefix(name, start) })
		if !aside && filepath.Ext(name) != ".html" && !IsFolder(path) {
			files = append(files, path)
		}
	}
	if files == nil {
		return nil, inFile(paths[0], errors.New("the folder has no files"))
	}
	slices.SortFunc(files, func(a, b string) int {
		return cmp.Or(strings.Compare(padNumbers(a), padNumbers(b)), strings.Compare(a, b))
	})
	return files, nil
}

func inFile(path string, err error) error {
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		err = failed.Err
	}
	return &text.Error{File: path, Err: err}
}

// snapshot is the [model.Sink] that makes samples of the edges of one file after another.
type snapshot struct {
	builder *frames.Builder
	// sampled has the name of every link so far, with its ends in the order in which the builder knows them.
	sampled map[model.Name]bool
	// These are of the file in hand.
	edges    []model.Edge
	vertices map[string]bool
	weights  map[model.Name][]float64 // the different ones that each name has had, with its ends as written
}

func (s *snapshot) read(f file, opts text.Options) error {
	opened, err := os.Open(f.path)
	if err != nil {
		return inFile(f.path, err)
	}
	defer opened.Close()
	if IsFolder(f.path) {
		return inFile(f.path, errors.New("is a directory; give one folder, or a list of files"))
	}
	s.edges = s.edges[:0]
	clear(s.vertices)
	clear(s.weights)
	if err := graphs.Read(opened, f.path, opts, s); err != nil {
		return err
	}
	for _, e := range s.edges {
		// The order of the ends matters only in a file that has both directions.
		reversed := model.Name{U: e.V, V: e.U, Key: e.Key}
		switch {
		case s.sampled[e.Name]:
		case s.sampled[reversed] && s.weights[model.Name{U: e.V, V: e.U}] == nil:
			e.Name = reversed
		default:
			s.sampled[model.Name{U: strings.Clone(e.U), V: strings.Clone(e.V), Key: strings.Clone(e.Key)}] = true
		}
		if err := s.builder.AddCost(e.Name, f.t, e.W); err != nil {
			return inFile(f.path, err)
		}
	}
	return nil
}

// Edge keeps an edge until its file has ended. A pair that the file repeats with another weight is a parallel link, as it is in a graph.
func (s *snapshot) Edge(e model.Edge) error {
	if e.Slope != 0 {
		return errors.New("an edge has a slope, but a file of a series holds the weights at one time; choose their column with --weight")
	}
	s.vertices[e.U], s.vertices[e.V] = true, true
	if e.Key == "" {
		earlier := s.weights[e.Name]
		if slices.Contains(earlier, e.W) {
			return nil
		}
		s.weights[e.Name] = append(earlier, e.W)
		if len(earlier) > 0 {
			e.Key = strconv.Itoa(len(earlier) + 1)
		}
	}
	s.edges = append(s.edges, e)
	return nil
}

// Vertex only counts a vertex, since those of a series are the ends of its links.
func (s *snapshot) Vertex(name string) error {
	s.vertices[name] = true
	return nil
}

// HasVertex reports whether the file in hand has mentioned a vertex.
func (s *snapshot) HasVertex(name string) bool { return s.vertices[name] }

// Vertices counts the vertices of the file in hand.
func (s *snapshot) Vertices() int { return len(s.vertices) }

// noteAbsences tells of a link that some file lacks between two that have it. Its author may have meant it to be gone.
func noteAbsences(whole *text.File, table *frames.Table, files []file) {
	for link := range int32(table.Subjects()) {
		times, _ := table.Samples(link)
		first, _ := slices.BinarySearchFunc(files, times[0], func(f file, t float64) int { return cmp.Compare(f.t, t) })
		for i, t := range times {
			if lacking := files[first+i]; lacking.t != t {
				whole.Note(0, fmt.Sprintf("%s lacks the link %s, which files before and after it have; such a link stays present unless --max-gap is shorter than its gap",
					filepath.Base(lacking.path), table.LinkName(link).Quoted()))
				return
			}
		}
	}
}
