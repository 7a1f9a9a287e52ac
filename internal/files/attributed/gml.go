package attributed

import (
	"errors"
	"fmt"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/markup"
	"github.com/kinetic-mst/kmst/internal/files/pattern"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// GMLMark matches the start of a GML file.
var GMLMark = pattern.New(`^(?:(?i:creator|version|comment)\s.*\n\s*)*graph\s*\[`)

// gml reads lists of keys and values, in which a value may be another such list in brackets.
type gml struct {
	*Graph
	scanner scanner
	depth   int
	values  []value
	ids     map[string]int // the line of each node
}

// ReadGML reads the rest of f as the Graph Modelling Language.
func ReadGML(f *text.File) (*Graph, error) {
	conventions := Conventions{Format: "gml", Weights: []string{"value"}, labels: []string{"label", "name"}, declaresVertices: true}
	m := gml{Graph: newGraphWithEnds(f, conventions), scanner: scanner{file: f}, ids: map[string]int{}}
	graphs := 0
	err := m.readList(func(key string, v token) error {
		if key != "graph" || !v.is("[") {
			return m.skip(v)
		}
		graphs++
		if graphs > 1 {
			return errSecondGraph
		}
		return m.readNested(m.readPart)
	})
	if err == nil && graphs == 0 {
		err = errors.New("there is no GML graph [ … ]")
	}
	return m.Graph, m.scanner.place(err)
}

func (m *gml) next() (token, error) {
	s := &m.scanner
	if !s.skipSpace() {
		return token{}, nil
	}
	switch s.rest[0] {
	case '[', ']':
		return token{text: s.take(1)}, nil
	case '"':
		s.take(1)
		content, err := s.takeUntil(func(line string) int { return strings.IndexByte(line, '"') }, "no closing quote")
		if err == nil {
			s.take(1)
		}
		return token{text: expandEntities(content), isText: true, quoted: true}, err
	}
	size := 1
	for size < len(s.rest) && !text.IsSpace(s.rest[size]) && s.rest[size] != '[' && s.rest[size] != ']' && s.rest[size] != '"' {
		size++
	}
	return token{text: s.take(size), isText: true}, nil
}

// readList passes on the pairs up to the end of the current list. If a value is a bracket, visit must read that list too.
func (m *gml) readList(visit func(key string, v token) error) error {
	for {
		key, err := m.next()
		switch {
		case err != nil:
			return err
		case m.depth == 0 && key == token{}, m.depth > 0 && key.is("]"):
			return nil
		case !key.isText || key.quoted:
			return fmt.Errorf("%v is where a key should be", key)
		}
		v, err := m.next()
		if err == nil && !v.isText && !v.is("[") {
			err = fmt.Errorf("%v is where the value of %v should be", v, key)
		}
		if err == nil {
			err = visit(key.text, v)
		}
		if err != nil {
			return err
		}
	}
}

// readNested is readList for a list whose bracket has just been opened.
func (m *gml) readNested(visit func(key string, v token) error) error {
	if m.depth == markup.MaxDepth {
		return errTooDeep
	}
	m.depth++
	err := m.readList(visit)
	m.depth--
	return err
}

func (m *gml) skip(v token) error {
	if v.isText {
		return nil
	}
	return m.readNested(func(_ string, v token) error { return m.skip(v) })
}

func (m *gml) readPart(key string, v token) error {
	switch {
	case key == "node" && v.is("["):
		return m.readNode()
	case key == "edge" && v.is("["):
		return m.readEdge()
	}
	return m.skip(v)
}

func (m *gml) readNode() error {
	line := m.scanner.line()
	number := m.addVertex("", line)
	err := m.readNested(func(key string, v token) error {
		if v.isText {
			m.setLabel(number, key, v.text)
		}
		if v.isText && key == "id" {
			m.vertices[number].id = strings.Clone(v.text)
		}
		return m.skip(v)
	})
	id := m.vertices[number].id
	switch first, repeated := m.ids[id]; {
	case err != nil:
		return err
	case id == "":
		return m.file.ErrorAt(line, errors.New("a node has no id"))
	case repeated:
		return m.file.ErrorAt(line, fmt.Errorf("the node on line %d has the id %s too", first, text.Quote(id)))
	}
	m.ids[id] = line
	return nil
}

func (m *gml) readEdge() error {
	line := m.scanner.line()
	m.values = m.values[:0]
	if err := m.readNested(m.readAttribute); err != nil {
		return err
	}
	// NetworkX writes a list by repeating its key.
	m.addEdge(line, joinRepeats(m.values))
	return nil
}

// readAttribute names what is in a nested list by both keys, as in cost.day.
func (m *gml) readAttribute(key string, v token) (err error) {
	switch {
	case !v.isText && strings.HasSuffix(strings.ToLower(key), "graphics"), !v.isText && key == "edgeAnchor":
		return m.skip(v)
	case !v.isText:
		return m.readNested(func(inner string, v token) error { return m.readAttribute(key+"."+inner, v) })
	case key == "source":
		m.values = append(m.values, value{sourceColumn, v.text})
	case key == "target":
		m.values = append(m.values, value{targetColumn, v.text})
	default:
		m.values, err = m.appendValue(m.values, key, kindOf(key), v.text, m.scanner.line())
	}
	return err
}
