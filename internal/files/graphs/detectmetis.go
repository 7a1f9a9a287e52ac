package graphs

import (
	"errors"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/files/unpack"
)

// No edge list lists this many pairs in METIS's mirrored way by chance.
const convincingPairs = 16

var (
	errMETISOrList   = errors.New("this file is valid both as METIS and as an edge list; give --format metis or --format edgelist")
	errMETISOrKONECT = errors.New("this file could be METIS, or an edge list with % comments; give --format metis or --format konect")
)

// metisSample is the start of a file that nothing so far shows not to be METIS.
type metisSample struct {
	metisShape
	header          int // how many fields the header has; 0 until it is read
	vertices, edges int
	lines, entries  int
	unmirrored      map[[2]int]int // pairs that the lower end has listed, and the higher has not
	mirrored        int
	unlikeList      bool // some line cannot be a row of an edge list
}

// detectMETIS goes by the file's extension, or by the one sign that METIS has: each edge is
// listed at both its ends.
func detectMETIS(g *graphFile, start text.Lines) func() error {
	extension := strings.ToLower(filepath.Ext(unpack.TrimExtension(g.Name)))
	if extension == ".metis" {
		return g.readMETIS
	}
	whole := g.Lines.PreviewIsWhole()
	s, ok := sampleMETIS(start)
	switch {
	case !ok || whole && (len(s.unmirrored) > 0 || s.entries != 2*s.edges):
		return nil
	case s.unlikeList || s.mirrored >= convincingPairs || whole && extension == ".graph":
		return g.readMETIS
	case hasPercentComment(start):
		return g.refusal(errMETISOrKONECT)
	case whole:
		return g.refusal(errMETISOrList)
	}
	return func() error { return s.readAsList(g) }
}

func sampleMETIS(start text.Lines) (s metisSample, ok bool) {
	s.unmirrored = map[[2]int]int{}
	var fields []text.Field
	for line := range start.UpToFault() {
		line = text.TrimIndent(line)
		if text.IsPercentComment(line) {
			s.unlikeList = s.unlikeList || line[0] == '%' && s.header > 0
			continue
		}
		var err error
		fields, err = text.SplitFields(fields, line)
		if err != nil {
			return s, false
		}
		read := s.add
		if s.header == 0 {
			read = s.readHeader
		}
		if !read(fields) {
			return s, false
		}
	}
	for pair := range s.unmirrored {
		if pair[1] <= s.lines {
			return s, false
		}
	}
	return s, s.header > 0
}

func (s *metisSample) readHeader(fields []text.Field) bool {
	s.header = len(fields)
	if s.header == 0 {
		return true
	}
	var err error
	s.metisShape, err = parseMETISShape(fields)
	if err != nil {
		return false
	}
	s.vertices, _ = strconv.Atoi(fields[0].Text) // 0 after an error
	s.edges, _ = strconv.Atoi(fields[1].Text)
	return s.vertices > 1 && s.edges > 0
}

// add reports whether the line of the next vertex agrees with those before it.
func (s *metisSample) add(fields []text.Field) bool {
	if s.lines == s.vertices {
		return len(fields) == 0
	}
	s.lines++
	s.unlikeList = s.unlikeList || len(fields) == 1 || len(fields) > 4
	fields, err := s.neighbours(fields)
	for neighbour := range slices.Chunk(fields, s.stride) {
		v, _ := strconv.Atoi(neighbour[0].Text) // 0 after an error
		s.entries++
		switch pair := [2]int{v, s.lines}; {
		case v > s.lines && v <= s.vertices:
			s.unmirrored[[2]int{s.lines, v}]++
		case s.unmirrored[pair] == 0:
			return false
		default:
			s.mirrored++
			s.unmirrored[pair]--
			if s.unmirrored[pair] == 0 {
				delete(s.unmirrored, pair)
			}
		}
	}
	return err == nil
}

// readAsList reads a long file whose start decides nothing as an edge list. It refuses the
// file if that turns out to have just the lines and numbers that METIS would have.
func (s *metisSample) readAsList(g *graphFile) error {
	first, l := g.Lines.Number()+1, edgeList{graphFile: g}
	if err := l.read(); err != nil {
		return text.Advise(err, "if this is a METIS file, give --format metis")
	}
	numbers := s.vertices*s.leading + 2*s.edges*s.stride
	if g.Lines.Number()-first >= s.vertices && (l.cells == numbers || l.cells == numbers+s.header) {
		return g.ErrorAt(first, errMETISOrList)
	}
	return nil
}
