package unpack

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/parquet-go/parquet-go"
)

// parquetTable writes the columns of a Parquet file that have one value to a row.
type parquetTable struct {
	columns []*parquetColumn
	groups  []parquet.RowGroup // those yet to be started
	left    int64              // rows of the current group
	started bool               // the header has been written
	budget  *budget
}

// parquetColumn reads one column of the current group of rows.
type parquetColumn struct {
	name   string
	index  int
	write  valueWriter
	values parquet.ColumnChunkValueReader
	batch  [256]parquet.Value
	unread []parquet.Value // the end of batch
}

func openParquet(r *Reader, packed *bufio.Reader) (_ io.Reader, err error) {
	defer catchPanic(&err)
	content, err := io.ReadAll(packed) // the schema is at the end
	if err != nil {
		return nil, err
	}
	if err := checkParquet(content, &r.budget); err != nil {
		return nil, err
	}
	file, err := parquet.OpenFile(bytes.NewReader(content), int64(len(content)), parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, err
	}
	t := &parquetTable{groups: file.RowGroups(), budget: &r.budget}
	t.addColumns(file.Root())
	if len(t.columns) == 0 {
		return nil, errors.New("it has no column of plain values")
	}
	t.putIndexFirst(file)
	return newChunkReader(t.appendLine), nil
}

// catchPanic turns into an error the panic with which the library meets some damaged files.
func catchPanic(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("the file is damaged (%v)", cause)
	}
}

// addColumns names a field of a structure by its path, and leaves out lists and maps.
func (t *parquetTable) addColumns(parent *parquet.Column) {
	for _, c := range parent.Columns() {
		switch {
		case c.MaxRepetitionLevel() > 0:
		case c.Leaf():
			t.columns = append(t.columns, &parquetColumn{name: strings.Join(c.Path(), "."), index: c.Index(), write: writerFor(c.Type())})
		default:
			t.addColumns(c)
		}
	}
}

// putIndexFirst moves the index of a pandas frame, which is stored last, to where its CSV would have it.
func (t *parquetTable) putIndexFirst(file *parquet.File) {
	var frame struct {
		Index []string `json:"index_columns"`
	}
	description, _ := file.Lookup("pandas")
	if json.Unmarshal([]byte(description), &frame) != nil {
		return // there is no frame, or its index is a range, which is not stored
	}
	var index, others []*parquetColumn
	for _, c := range t.columns {
		if !slices.Contains(frame.Index, c.name) {
			others = append(others, c)
			continue
		}
		if strings.HasPrefix(c.name, "__index_level_") {
			c.name = ""
		}
		index = append(index, c)
	}
	t.columns = slices.Concat(index, others)
}

// appendLine appends the header, and after that one row at each call. It appends nothing of a faulty row.
func (t *parquetTable) appendLine(dst []byte) (line []byte, err error) {
	defer catchPanic(&err)
	for t.started && t.left <= 0 {
		if len(t.groups) == 0 {
			return nil, io.EOF
		}
		t.startGroup()
	}
	for _, c := range t.columns {
		if t.started {
			dst, err = c.appendNext(dst)
		} else {
			dst = appendCell(dst, c.name)
		}
		if err != nil {
			return nil, fmt.Errorf("column %s: %w", quoteSome([]string{c.name}), err)
		}
		if int64(len(dst)) > t.budget.left() {
			return nil, errOverBudget
		}
		dst = append(dst, ',')
	}
	t.started = true
	t.left--
	dst[len(dst)-1] = '\n'
	return dst, nil
}

func (t *parquetTable) startGroup() {
	group := t.groups[0]
	t.groups, t.left = t.groups[1:], group.NumRows()
	for _, c := range t.columns {
		if c.values != nil {
			c.values.Close()
		}
		c.values, c.unread = parquet.NewColumnChunkValueReader(group.ColumnChunks()[c.index]), nil
	}
}

func (c *parquetColumn) appendNext(dst []byte) ([]byte, error) {
	if len(c.unread) == 0 {
		n, err := c.values.ReadValues(c.batch[:])
		if err != nil && !errors.Is(err, io.EOF) {
			return nil, err
		}
		if n == 0 {
			return nil, io.ErrUnexpectedEOF
		}
		c.unread = c.batch[:n]
	}
	value := c.unread[0]
	c.unread = c.unread[1:]
	if value.IsNull() {
		return dst, nil
	}
	return c.write(dst, value), nil
}
