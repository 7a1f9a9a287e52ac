package attributed

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/markup"
	"github.com/kinetic-mst/kmst/internal/files/pattern"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/files/unpack"
)

// DOTMark matches the start of a file in Graphviz's language.
var DOTMark = pattern.New(`^(?:\s|//.*\n|/\*(?s:.*?)\*/)*(?i:(?:strict\s+)?(?:di)?graph)(?:\s+[^\s{"]+|\s*".*")?\s*\{`)

var (
	errExpands = fmt.Errorf("the subgraphs and defaults make the edges more than %d times the size of the file", unpack.MaxRatio)

	// dotDrawing are the attributes of an edge that Graphviz takes numbers for, and that are no weight.
	dotDrawing = []string{"pos", "lp", "xlp", "head_lp", "tail_lp", "color", "fontcolor", "fillcolor", "fontsize", "labelfontsize",
		"arrowsize", "minlen", "labelangle", "labeldistance", "constraint", "headport", "tailport", "samehead", "sametail"}
)

// dot reads statements. Each method starts at its first token, and leaves the one after its last.
type dot struct {
	*Graph
	dotTokens
	depth    int
	defaults []value // of the edges in the current subgraph, with one value to a column
	values   []value
	// mentions are the numbers of the vertices in the current statement of the outermost
	// graph, in order. Those of a subgraph are therefore a part of it.
	mentions []int
	// pairs holds the ends of each edge in a strict graph, until some pair is repeated.
	pairs    map[[2]int]bool
	directed bool
}

// ReadDOT reads the rest of f as a graph in Graphviz's language.
func ReadDOT(f *text.File) (*Graph, error) {
	g := newGraphWithEnds(f, Conventions{Format: "dot", Weights: []string{"len"}, MissingWeight: Implied, labels: []string{"name", "label"}})
	g.byID = map[string]int{}
	d := dot{Graph: g, dotTokens: dotTokens{scanner: scanner{file: f}}}
	return g, d.place(d.readGraph())
}

func (d *dot) readGraph() error {
	err := d.advance()
	if err == nil && d.isKeyword("strict") {
		d.pairs = map[[2]int]bool{}
		err = d.advance()
	}
	d.directed = d.isKeyword("digraph")
	if err != nil || !d.directed && !d.isKeyword("graph") {
		return cmp.Or(err, d.misplaced("graph or digraph"))
	}
	if err := d.readBlock(); err != nil {
		return err
	}
	if _, err := d.accept(";"); err != nil || d.token == (token{}) {
		return err
	}
	return errSecondGraph
}

func (d *dot) misplaced(expected string) error {
	return fmt.Errorf("%v is where %s should be", d.token, expected)
}

func (d *dot) expect(sign string) error {
	if !d.token.is(sign) {
		return d.misplaced(sign)
	}
	return d.advance()
}

// readBlock reads a graph or a subgraph: perhaps a keyword and a name, and then statements in braces.
func (d *dot) readBlock() error {
	for words := 0; d.token.isText && words < 2; words++ {
		if err := d.advance(); err != nil {
			return err
		}
	}
	if d.depth == markup.MaxDepth {
		return errTooDeep
	}
	outer := d.defaults
	d.depth++
	err := d.expect("{")
	for err == nil && !d.token.is("}") {
		if d.depth == 1 {
			d.mentions = d.mentions[:0]
		}
		err = d.readStatement()
	}
	d.depth--
	d.defaults = outer
	if err != nil {
		return err
	}
	return d.advance()
}

func (d *dot) readStatement() error {
	switch {
	case d.token.is(";") || d.token.is(","):
		return d.advance()
	case d.isKeyword("edge"):
		return d.readDefaults()
	case d.isKeyword("node") || d.isKeyword("graph"):
		if err := d.advance(); err != nil {
			return err
		}
		return d.readAttributes(func(string, string) error { return nil })
	}
	line := d.line()
	var chain [][]int
	for more := true; more; {
		ends, err := d.readEnds()
		if err != nil {
			return err
		}
		chain = append(chain, ends)
		if more, err = d.accept("--"); err != nil {
			return err
		}
	}
	if len(chain) > 1 {
		return d.readEdges(chain, line)
	}
	return d.readAttributes(func(name, content string) error {
		if len(chain[0]) == 1 {
			d.setLabel(chain[0][0], name, content)
		}
		return nil
	})
}

// readEnds reads a subgraph or a list of nodes, and returns the numbers of their vertices.
// A statement NAME = VALUE starts in the same way, and has none.
func (d *dot) readEnds() ([]int, error) {
	start := len(d.mentions)
	if d.token.is("{") || d.isKeyword("subgraph") {
		err := d.readBlock()
		return d.mentions[start:], err
	}
	for more := true; more; {
		line := d.line()
		id, err := d.readID("a node")
		if err != nil {
			return nil, err
		}
		if d.token.is("=") {
			return nil, d.skipValues("=")
		}
		if id == "" {
			return nil, text.ErrEmptyName
		}
		d.mention(id, line)
		if err := d.skipValues(":"); err != nil { // its port
			return nil, err
		}
		if more, err = d.accept(","); err != nil {
			return nil, err
		}
	}
	return d.mentions[start:], nil
}

func (d *dot) mention(id string, line int) {
	number, known := d.byID[id]
	if !known {
		number = d.addVertex(id, line)
		d.byID[d.vertices[number].id] = number
	}
	d.mentions = append(d.mentions, number)
}

// readID reads a word or a string. Strings may be joined with +.
func (d *dot) readID(expected string) (string, error) {
	var parts []string
	for more := true; more; {
		if !d.token.isText {
			return "", d.misplaced(expected)
		}
		parts = append(parts, d.token.text)
		err := d.advance()
		if err == nil {
			more, err = d.accept("+")
		}
		if err != nil {
			return "", err
		}
	}
	return strings.Join(parts, ""), nil
}

// skipValues passes over a sign and the value after it, for as long as the sign comes.
func (d *dot) skipValues(sign string) error {
	for {
		found, err := d.accept(sign)
		if !found || err != nil {
			return err
		}
		if _, err := d.readID("a value"); err != nil {
			return err
		}
	}
}

// readAttributes reads any number of lists like [a=1, b=2].
func (d *dot) readAttributes(visit func(name, content string) error) error {
	for inList := false; ; {
		var err error
		switch {
		case !inList && !d.token.is("["):
			return nil
		case !inList || d.token.is("]"):
			inList = !inList
			err = d.advance()
		case d.token.is(",") || d.token.is(";"):
			err = d.advance()
		default:
			err = d.readAttribute(visit)
		}
		if err != nil {
			return err
		}
	}
}

func (d *dot) readAttribute(visit func(name, content string) error) error {
	name, err := d.readID("an attribute")
	if err != nil {
		return err
	}
	content := "true"
	hasValue, err := d.accept("=")
	if hasValue && err == nil {
		content, err = d.readID("the value of " + text.Quote(name))
	}
	if err != nil {
		return err
	}
	return visit(name, content)
}

// readEdgeAttributes leaves in d.values the defaults, with what the next lists of attributes change and add.
func (d *dot) readEdgeAttributes() error {
	d.values = append(d.values[:0], d.defaults...)
	return d.readAttributes(func(name, content string) error {
		kind := kindOf(name)
		if slices.Contains(dotDrawing, name) {
			kind = Bookkeeping
		} else if name == "penwidth" {
			kind = Stray
		}
		column, err := d.column(name, kind, d.line())
		d.values = slices.DeleteFunc(d.values, func(v value) bool { return v.column == column })
		d.values = append(d.values, value{column, content})
		return err
	})
}

func (d *dot) readDefaults() error {
	if err := d.advance(); err != nil {
		return err
	}
	err := d.readEdgeAttributes()
	d.defaults = slices.Clone(d.values)
	return err
}

// readEdges joins each vertex in one link of a chain to each in the next.
func (d *dot) readEdges(chain [][]int, line int) error {
	if err := d.readEdgeAttributes(); err != nil {
		return err
	}
	attributes := len(d.values)
	for i := range chain[1:] {
		targets := distinct(chain[i+1])
		for _, u := range distinct(chain[i]) {
			for _, v := range targets {
				d.checkStrict(u, v, line)
				d.values = append(d.values[:attributes], value{sourceColumn, d.vertices[u].id}, value{targetColumn, d.vertices[v].id})
				d.addEdge(line, d.values)
				if d.edges.Len() > unpack.FreeBytes+unpack.MaxRatio*d.bytes {
					return errExpands
				}
			}
		}
	}
	return nil
}

func distinct(numbers []int) []int {
	if len(numbers) == 1 {
		return numbers
	}
	return slices.Compact(slices.Sorted(slices.Values(numbers)))
}

// checkStrict warns of the first edge that Graphviz would merge with an earlier one.
func (d *dot) checkStrict(u, v, line int) {
	pair := [2]int{u, v}
	if !d.directed {
		pair = [2]int{min(u, v), max(u, v)}
	}
	switch {
	case d.pairs == nil:
	case d.pairs[pair]:
		d.pairs = nil
		d.file.Warn(line, fmt.Sprintf("the graph is strict, but joins %s and %s again; each such edge is read by itself, and not merged with the first",
			text.Quote(d.vertices[u].id), text.Quote(d.vertices[v].id)))
	default:
		d.pairs[pair] = true
	}
}
