package streams

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// opReader reads operations, one a line. It never waits for more input than the
// line it is about to return, so a program can converse with it over a pipe.
type opReader struct {
	file   string
	lines  *text.Lines
	fields []text.Field
	whatIf bool

	// While pending is set, line has fields or err is set, and Next has yet to return it.
	pending bool
	line    string
	err     error
}

// Next implements [Operations].
func (o *opReader) Next() (op model.Op, line int, err error) {
	if !o.pending && !o.whatIf {
		size, ok := scanOp(&op, o.lines.PlainUnread())
		if ok && o.lines.TakeLine(size) {
			return op, o.lines.Number(), nil
		}
	}
	for !o.pending {
		o.readLine()
	}
	o.pending = false
	line = o.lines.Number()
	switch {
	case o.err == nil:
		op, err = o.parse(o.line)
		if err == nil {
			return op, line, nil
		}
	case text.IsLineFault(o.err):
		err = o.err
	default:
		return model.Op{}, line, readFailure(o.file, o.err)
	}
	return model.Op{}, line, &text.Error{File: o.file, Line: line, Err: err}
}

// Buffered implements [Operations].
func (o *opReader) Buffered() bool {
	if lines := o.lines.PlainUnread(); lines != "" && 'a' <= lines[0] && lines[0] <= 'z' {
		return true // the line has a field, and is left where scanOp can see it
	}
	for !o.pending && o.lines.Ready() {
		o.readLine()
	}
	return o.pending
}

// readLine reads one line, and leaves it pending unless it is blank or a comment.
func (o *opReader) readLine() {
	o.line, o.err = o.lines.Next()
	if o.whatIf && o.err == nil && text.TrimIndent(o.line) == "" {
		o.err = io.EOF
	}
	o.pending = o.err != nil || text.HasFields(o.line)
}

// verb is the grammar of one operation: names, then numbers, then a key.
type verb struct {
	word                   string
	kind                   model.OpKind
	names                  int
	minNumbers, maxNumbers int
	keyed                  bool
	form                   string
}

var verbs = [...]verb{
	{"add", model.OpAdd, 2, 1, 2, true, "add U V W [SLOPE] [key=K]"},
	{"set", model.OpSet, 2, 1, 2, true, "set U V W [SLOPE] [key=K]"},
	{"del", model.OpDelete, 2, 0, 0, true, "del U V [key=K]"},
	{"vertex", model.OpAddVertex, 1, 0, 0, false, "vertex V"},
	{"delvertex", model.OpDeleteVertex, 1, 0, 0, false, "delvertex V"},
	{"advance", model.OpAdvance, 0, 1, 1, false, "advance T"},
	{"weight", model.OpWeight, 0, 0, 0, false, "weight"},
	{"forest", model.OpForest, 0, 0, 0, false, "forest"},
	{"next", model.OpNext, 0, 0, 0, false, "next"},
	{"bottleneck", model.OpBottleneck, 2, 0, 0, false, "bottleneck U V"},
}

// verbNamed returns nil if the word is no verb.
func verbNamed(word string) *verb {
	for i := range verbs {
		// The first letters settle most comparisons without a call.
		if v := &verbs[i]; len(v.word) == len(word) && v.word[0] == word[0] && v.word == word {
			return v
		}
	}
	return nil
}

func isVerb(word string) bool { return verbNamed(word) != nil }

func findVerb(word string) (*verb, error) {
	if v := verbNamed(word); v != nil {
		return v, nil
	}
	if text.IsDigits(word) {
		return nil, fmt.Errorf("unknown operation %s; for another program's stream, give --ops-format with one of: %s",
			text.Quote(word), strings.Join(Formats[1:], ", "))
	}
	var forms []string
	for _, v := range verbs {
		forms = append(forms, v.form)
	}
	return nil, fmt.Errorf("unknown operation %s; use one of: %s", text.Quote(word), strings.Join(forms, ", "))
}

func (o *opReader) parse(line string) (op model.Op, err error) {
	o.fields, err = text.SplitFields(o.fields, line)
	if err != nil {
		return op, err
	}
	var v *verb
	args := o.fields[1:]
	if o.whatIf {
		v, args = whatIfVerb(o.fields)
	} else {
		v, err = findVerb(o.fields[0].Text)
	}
	if err != nil {
		return op, err
	}
	op.Kind = v.kind
	if last := len(args) - 1; v.keyed && last >= v.names && !args[last].Quoted {
		if key, ok := strings.CutPrefix(args[last].Text, text.KeyPrefix); ok {
			if key == "" {
				return op, errors.New("empty key")
			}
			op.Key, args = key, args[:last]
		}
	}
	switch numbers := len(args) - v.names; {
	case numbers < v.minNumbers:
		return op, fmt.Errorf("too few fields; the form is: %s", v.form)
	case numbers > v.maxNumbers:
		return op, fmt.Errorf("too many fields; the form is: %s", v.form)
	}
	switch {
	case v.kind == model.OpAdvance:
		op.T, err = text.ParseTime(args[0].Text)
		if err != nil {
			err = fmt.Errorf("time: %w", err)
		}
	case v.names == 2:
		err = text.ParseEdge(&op.Edge, args)
	case v.names == 1:
		op.U = args[0].Text
		if op.U == "" {
			err = text.ErrEmptyName
		}
	}
	return op, err
}
