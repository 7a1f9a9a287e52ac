package filetest

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// Sink is a [model.Sink] that writes down what it is given, and fails its test at a name or
// a number that no reader may give.
type Sink struct {
	t               *testing.T
	parts, warnings []string
	vertices        map[string]bool
}

// NewSink returns an empty sink, and has the warnings of opts sent to it.
func NewSink(t *testing.T, opts *text.Options) *Sink {
	s := &Sink{t: t, vertices: map[string]bool{}}
	opts.Warn = func(message string) { s.warnings = append(s.warnings, "warning "+message) }
	return s
}

// Edge writes down "U|V|W|SLOPE".
func (s *Sink) Edge(e model.Edge) error {
	if !model.Finite(e.W) || !model.Finite(e.Slope) {
		s.t.Errorf("the sink was given %+v", e)
	}
	s.mention(e.U)
	s.mention(e.V)
	s.parts = append(s.parts, fmt.Sprintf("%s|%s|%v|%v", e.U, e.V, e.W, e.Slope))
	return nil
}

// Vertex writes down "+NAME".
func (s *Sink) Vertex(name string) error {
	s.mention(name)
	s.parts = append(s.parts, "+"+name)
	return nil
}

func (s *Sink) mention(name string) {
	if name == "" || !utf8.ValidString(name) {
		s.t.Errorf("the sink was given the name %q", name)
	}
	s.vertices[name] = true
}

// HasVertex reports whether the vertex has been mentioned.
func (s *Sink) HasVertex(name string) bool { return s.vertices[name] }

// Vertices counts the vertices that have been mentioned.
func (s *Sink) Vertices() int { return len(s.vertices) }

// Outcome returns the error of a reading, which must have a place. Without one, it returns what
// was written down and then the warnings, joined by " / ".
func (s *Sink) Outcome(err error) string {
	if err == nil {
		return strings.Join(slices.Concat(s.parts, s.warnings), " / ")
	}
	if _, placed := errors.AsType[*text.Error](err); !placed {
		s.t.Errorf("%q has no place", err)
	}
	return err.Error()
}
