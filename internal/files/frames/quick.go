package frames

import (
	"strconv"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// quickScanner reads in one pass a row of a long table that is written simply: in ASCII, without quotes
// or padding, and with short numbers. Nearly all the rows of a large file are. It gives just what
// [rowReader.parseRow] would, and leaves to that any row about which there is something to say.
type quickScanner struct {
	roles     []role // of each column
	delimiter byte
	ends      [256]bool // the bytes at which a cell ends, or stops being simple
}

// role is what a column holds. The index says which of a sample's names or values.
type role struct {
	kind  roleKind
	index int
}

type roleKind uint8

const (
	unused roleKind = iota
	nameRole
	timeRole
	valueRole
)

// newQuickScanner returns nil for a layout that it cannot serve.
func newQuickScanner(l *layout, delimiter byte) *quickScanner {
	if l.date != tables.Absent || delimiter == '|' {
		return nil
	}
	q := &quickScanner{roles: make([]role, len(l.labels)), delimiter: delimiter}
	for i, column := range l.names {
		q.roles[column] = role{nameRole, i}
	}
	for i, column := range l.values {
		q.roles[column] = role{valueRole, i}
	}
	if l.time != tables.Absent {
		q.roles[l.time].kind = timeRole
	}
	for c := range q.ends {
		q.ends[c] = c < ' ' || c == '"' || c == '#' || c == '\'' || c == int(delimiter)
	}
	return q
}

// scan reads the row that starts s, which ends in a line feed. It sets the names and values of row,
// and returns the cell of the time and the bytes read. Those are 0 if the row is not simple.
func (q *quickScanner) scan(s string, row *sample) (time string, size int) {
	for column, role := range q.roles {
		if column > 0 {
			if s[size] != q.delimiter {
				return "", 0
			}
			size++
		}
		start := size
		if role.kind == valueRole {
			x, length := text.ScanNumber(s[start:])
			if length == 0 {
				return "", 0
			}
			row.values[role.index] = x
			size += length
			continue
		}
		for !q.ends[s[size]] {
			size++
		}
		switch {
		case role.kind == unused && q.delimiter != tables.Spaces:
		case size == start || s[start] == ' ' || s[size-1] == ' ':
			return "", 0
		case role.kind == nameRole:
			row.names[role.index] = s[start:size]
		case role.kind == timeRole:
			time = s[start:size]
		}
	}
	return time, size
}

// blankTail is how many bytes of empty rows may follow the last row of a file.
const blankTail = 256

// readQuickly reads simple rows for as long as they come, among the lines already in memory.
func (r *rowReader) readQuickly(q *quickScanner, add func(*sample) error) error {
	// With a comma for a delimiter, a number without quotes can have no other mark than the point.
	if q == nil || !r.decimal.IsPoint() && (r.delimiter != ',' || r.Options.Decimal != "") {
		return nil
	}
	for {
		unread := r.Lines.PlainUnread()
		if unread == "" {
			return nil
		}
		time, size := q.scan(unread, &r.row)
		// What may be the last row may be one of totals.
		if size == 0 || unread[size] != '\n' || len(unread)-size < blankTail {
			return nil
		}
		r.line = r.Lines.Number() + 1
		if time != r.lastTime && r.parseTime(time) != nil {
			return nil
		}
		r.Lines.TakeLine(size)
		r.count++
		if len(r.layout.names) == 0 {
			r.row.names[0] = strconv.Itoa(r.count)
		}
		if err := r.reject(nil, add(&r.row)); err != nil {
			return err
		}
	}
}
