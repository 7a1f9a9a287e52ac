package text

import (
	"unsafe"

	"github.com/kinetic-mst/kmst/internal/model"
)

// IntegerRows reads the lines that are U V W [SLOPE], with short integers for names and one space or tab between fields.
// Most large files are like that.
type IntegerRows struct {
	rows, fields int // so far in one Read
	edges        [256]model.IntegerEdge
}

// Read passes on the next lines, for as long as they are of that kind. It returns how many it has read, and how many fields they have.
func (r *IntegerRows) Read(l *Lines, sink model.IntegerSink) (rows, fields int, _ error) {
	r.rows, r.fields = 0, 0
	size, err := r.scan(l, l.PlainUnread(), sink)
	l.unread = l.unread[size:]
	for err == nil && !l.Ready() {
		whole := l.readBlock()
		size = 0
		if whole > 0 && whole <= MaxLineBytes && isPlain(l.partial[:whole]) {
			// Nothing keeps any of this text, so it needs no copy.
			size, err = r.scan(l, unsafe.String(&l.partial[0], whole), sink)
		}
		l.keepLines(size, whole)
	}
	return r.rows, r.fields, err
}

// scan returns how many bytes it has read at the start of some whole lines.
func (r *IntegerRows) scan(l *Lines, lines string, sink model.IntegerSink) (int, error) {
	rest := lines
	for {
		count := 0
		for ; count < len(r.edges); count++ {
			fields, size := scanIntegerEdge(&r.edges[count], rest)
			if fields == 0 {
				break
			}
			r.fields += fields
			rest = rest[size:]
		}
		if count == 0 {
			return len(lines) - len(rest), nil
		}
		r.rows += count
		l.number += count
		if err := sink.IntegerEdges(r.edges[:count]); err != nil || count < len(r.edges) {
			return len(lines) - len(rest), err
		}
	}
}

// scanIntegerEdge reads the first of some whole lines. It returns how many fields and bytes that has, or no fields if it is of another kind.
func scanIntegerEdge(e *model.IntegerEdge, s string) (fields, size int) {
	u, first := scanInteger(s)
	v, second := scanInteger(s[first:])
	if first == 0 || second == 0 {
		return 0, 0
	}
	w, third := scanField(s[first+second:])
	if third == 0 {
		return 0, 0
	}
	e.U, e.V, e.W, e.Slope = u, v, w, 0
	fields, size = 3, first+second+third
	if isGap(s, size) {
		slope, fourth := scanField(s[size+1:])
		if fourth == 0 {
			return 0, 0
		}
		e.Slope = slope
		fields, size = 4, size+1+fourth
	}
	if s[size] != '\n' {
		return 0, 0
	}
	return fields, size + 1
}

// scanInteger reads up to eight digits without a leading zero, and a gap. It returns how many bytes it has read, or 0.
func scanInteger(s string) (n int32, size int) {
	var w word
	if len(s) >= wordBytes {
		w = fullWord(s)
	} else {
		w = partialWord(s, 0)
	}
	count := countDigits(w)
	if count == 0 || s[0] == '0' && count > 1 || !isGap(s, count) {
		return 0, 0
	}
	return int32(valueOf(w, count)), count + 1
}

// scanField reads the number that comes before the first space or control character of s, which must have one. It returns how many bytes that is, or 0.
func scanField(s string) (x float64, size int) {
	x, size = scanShort(s, '.')
	if size > 0 && s[size] <= ' ' {
		return x, size
	}
	size = skipVisible(s, 0)
	x, err := ParseNumber(s[:size])
	if err != nil {
		return 0, 0
	}
	return x, size
}
