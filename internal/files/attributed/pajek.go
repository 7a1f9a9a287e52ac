package attributed

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/pattern"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// PajekMark matches the start of a Pajek network.
var PajekMark = pattern.New(`(?i)^(?:%.*\n\s*)*\*(?:vertices|network)\s`)

// maxUnlisted bounds the memory that a count of vertices can claim.
const maxUnlisted = 1 << 24

// pajekDrawing are the parameters with which Pajek draws an edge. Its w is a width.
var pajekDrawing = strings.Fields("w c p s a ap l lp lr lphi lc la fos font h1 h2 a1 k1 a2 k2")

// pajek reads sections, each of which starts with a line like *Edges.
type pajek struct {
	*Graph
	readRow   func(words []string) error // for the current section
	size      text.Count
	firstMode int  // how many of the vertices are on the first side of a bipartite network; 0 if it is none
	inOther   bool // a partition or a vector has begun, whose *Vertices are not those of the network
	// matrixEntries counts those of the current section, and is negative if that is no matrix.
	matrixEntries int
	values        []value
}

// ReadPajek reads the rest of f as a Pajek network.
func ReadPajek(f *text.File) (*Graph, error) {
	p := pajek{Graph: newGraphWithEnds(f, Conventions{Format: "pajek", MissingWeight: Implied, labels: []string{"label"}}), matrixEntries: -1}
	p.byID = map[string]int{}
	p.readRow = func([]string) error { return errors.New("a Pajek network starts with *Vertices N") }
	var words []string
	for line := range f.All() {
		line = strings.TrimSpace(line)
		if line == "" || text.IsPercentComment(line) {
			continue
		}
		words = appendPajekWords(words[:0], line)
		read := p.readRow
		if line[0] == '*' {
			read = p.startSection
		}
		if err := read(words); err != nil {
			return nil, f.ErrorHere(err)
		}
	}
	switch {
	case f.Err() != nil:
		return nil, f.Err()
	case p.size.Line == 0:
		return nil, f.ErrorAt(0, errors.New("there is no line *Vertices N"))
	case p.numbered > maxUnlisted+len(p.vertices)+2*p.edgeCount:
		return nil, f.ErrorAt(p.size.Line, fmt.Errorf("the header declares %d vertices, which would add more than %d isolated ones", p.numbered, maxUnlisted))
	}
	return p.Graph, f.ErrorHere(p.endMatrix())
}

// appendPajekWords cuts a line at white space. A word in quotes ends at a quote that ends
// the line or has a space after it, since NetworkX does not escape the quotes within.
// igraph doubles a backslash.
func appendPajekWords(words []string, line string) []string {
	for ; line != ""; line = text.TrimIndent(line) {
		end := strings.IndexAny(line, " \t")
		if end < 0 {
			end = len(line)
		}
		word := line[:end]
		if line[0] == '"' {
			end = 1
			for end < len(line) && (line[end] != '"' || end+1 < len(line) && !text.IsSpace(line[end+1])) {
				end++
			}
			word, end = expandEntities(strings.ReplaceAll(line[1:end], `\\`, `\`)), min(end+1, len(line))
		}
		words, line = append(words, word), line[end:]
	}
	return words
}

func (p *pajek) startSection(words []string) error {
	if err := p.endMatrix(); err != nil {
		return err
	}
	name := strings.ToLower(words[0])
	readers := map[string]func([]string) error{
		"*edges": p.readEdge, "*arcs": p.readEdge, "*edgeslist": p.readList, "*arcslist": p.readList, "*matrix": p.readMatrixRow,
	}
	switch {
	case name == "*network" && p.size.Line != 0, name == "*vertices" && p.size.Line != 0 && !p.inOther:
		return errSecondGraph
	case name == "*network":
		p.inOther = false
	case name == "*vertices" && !p.inOther:
		p.readRow = p.readVertex
		return p.declare(words[1:])
	case readers[name] != nil && p.size.Line == 0:
		return fmt.Errorf("%s comes before *Vertices N", text.Quote(words[0]))
	case readers[name] != nil:
		p.readRow = readers[name]
		if name == "*matrix" {
			p.matrixEntries = 0
		}
	case slices.Contains([]string{"*vertices", "*partition", "*vector", "*permutation", "*cluster", "*hierarchy"}, name):
		p.inOther, p.readRow = true, func([]string) error { return nil }
	default:
		return fmt.Errorf("%s is no section of a Pajek network", text.Quote(words[0]))
	}
	return nil
}

func (p *pajek) declare(counts []string) (err error) {
	if len(counts) == 0 {
		return errors.New("*Vertices lacks their number")
	}
	p.size, err = text.ParseCount(counts[0], p.file.Lines.Number())
	p.numbered = p.size.N
	if len(counts) > 1 {
		if first, notCount := text.ParseCount(counts[1], 0); notCount == nil && first.N < p.size.N {
			p.firstMode = first.N
		}
	}
	return err
}

// id returns the one spelling of a vertex's number.
func (p *pajek) id(word string) (string, error) {
	if !text.IsDigits(word) || !p.isNumbered(word) {
		return "", fmt.Errorf("vertex %s is not a number from 1 to %d, as line %d declares", text.Quote(word), p.size.N, p.size.Line)
	}
	return strings.TrimLeft(word, "0"), nil
}

// readVertex reads NUMBER [LABEL], and passes over how the vertex is drawn.
func (p *pajek) readVertex(words []string) error {
	id, err := p.id(words[0])
	if err != nil {
		return err
	}
	if first, repeated := p.byID[id]; repeated {
		return fmt.Errorf("vertex %s is listed on line %d too", id, p.vertices[first].line)
	}
	number := p.addVertex(id, p.file.Lines.Number())
	p.byID[p.vertices[number].id] = number
	p.setLabel(number, "label", id)
	if len(words) > 1 && words[1] != "" {
		p.setLabel(number, "label", words[1])
	}
	return nil
}

// readEdge reads U V [WEIGHT], and then pairs of a name and a value.
func (p *pajek) readEdge(words []string) (err error) {
	if len(words) < 2 {
		return text.WrongForm(len(words), "U V [WEIGHT]")
	}
	line, rest := p.file.Lines.Number(), words[2:]
	p.values = p.values[:0]
	if len(rest)%2 == 1 || len(rest) > 0 && text.LooksNumeric(rest[0]) {
		p.values, err = p.appendValue(p.values, "weight", Data, rest[0], line)
		rest = rest[1:]
	}
	for ; err == nil && len(rest) > 0; rest = rest[2:] {
		if strings.HasPrefix(rest[0], "[") {
			return errors.New("edges that exist only at some times are not read")
		}
		if len(rest) == 1 || text.LooksNumeric(rest[0]) {
			return fmt.Errorf("%s is not a name with a value after it; the form is: U V [WEIGHT [NAME VALUE]…]", text.Quote(rest[0]))
		}
		kind := kindOf(rest[0])
		if slices.Contains(pajekDrawing, rest[0]) {
			kind = Bookkeeping
		}
		p.values, err = p.appendValue(p.values, rest[0], kind, rest[1], line)
	}
	if err != nil {
		return err
	}
	return p.join(words[0], words[1])
}

// join adds an edge with the attributes in p.values.
func (p *pajek) join(u, v string) (err error) {
	if u, err = p.id(u); err != nil {
		return err
	}
	if v, err = p.id(v); err != nil {
		return err
	}
	p.addEdge(p.file.Lines.Number(), append(p.values, value{sourceColumn, u}, value{targetColumn, v}))
	return nil
}

// readList reads a vertex and then its neighbours.
func (p *pajek) readList(words []string) error {
	p.values = p.values[:0]
	for _, neighbour := range words[1:] {
		if err := p.join(words[0], neighbour); err != nil {
			return err
		}
	}
	return nil
}

// matrixShape returns that of a *Matrix. In a bipartite network its rows are one side, and its columns the other.
func (p *pajek) matrixShape() (rows, columns int) {
	if p.firstMode > 0 {
		return p.firstMode, p.size.N - p.firstMode
	}
	return p.size.N, p.size.N
}

// readMatrixRow reads entries, of which a zero is no edge.
func (p *pajek) readMatrixRow(words []string) (err error) {
	rows, columns := p.matrixShape()
	for _, word := range words {
		if p.matrixEntries == rows*columns {
			return fmt.Errorf("the matrix has more than %d by %d entries", rows, columns)
		}
		u, v := 1+p.matrixEntries/columns, 1+p.firstMode+p.matrixEntries%columns
		p.matrixEntries++
		if weight, notNumber := text.ParseNumber(word); notNumber == nil && weight == 0 {
			continue
		}
		if p.values, err = p.appendValue(p.values[:0], "weight", Data, word, p.file.Lines.Number()); err != nil {
			return err
		}
		if err := p.join(strconv.Itoa(u), strconv.Itoa(v)); err != nil {
			return err
		}
	}
	return nil
}

func (p *pajek) endMatrix() error {
	rows, columns := p.matrixShape()
	if p.matrixEntries >= 0 && p.matrixEntries < rows*columns {
		return fmt.Errorf("the matrix ends before it has %d by %d entries", rows, columns)
	}
	p.matrixEntries = -1
	return nil
}
