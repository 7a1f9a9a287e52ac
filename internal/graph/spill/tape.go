package spill

import (
	"bufio"
	"context"

	"github.com/kinetic-mst/kmst/internal/model/scratch"
)

// tape is a list of records in order of index.
type tape struct {
	bytes  *scratch.Buffer
	writer *bufio.Writer
	block  int
	count  int64
}

// newTape returns an empty tape, which goes to and from its file in blocks of the given size.
func newTape(block int) *tape {
	bytes := scratch.New(block)
	return &tape{bytes: bytes, writer: bufio.NewWriterSize(bytes, block/8), block: block}
}

func (t *tape) add(r *record) error {
	t.count++
	_, err := t.writer.Write(r.appendTo(t.writer.AvailableBuffer()))
	return err
}

func (t *tape) close() { t.bytes.Close() }

func closeAll(tapes []*tape) {
	for _, t := range tapes {
		t.close()
	}
}

// cursor reads a tape. It is good until the tape is rewound again or added to.
type cursor struct {
	record // the one last read
	ctx    context.Context
	reader *bufio.Reader
	left   int64
}

// rewind returns a cursor before the first record. It fails soon after ctx ends.
func (t *tape) rewind(ctx context.Context) (*cursor, error) {
	if err := t.writer.Flush(); err != nil {
		return nil, err
	}
	t.bytes.Rewind()
	return &cursor{ctx: ctx, reader: bufio.NewReaderSize(t.bytes, max(t.block, fixedBytes)), left: t.count}, nil
}

// advance reads the next record. There must be one left.
func (c *cursor) advance() error {
	c.left--
	if c.left%256 == 0 && c.ctx.Err() != nil {
		return c.ctx.Err()
	}
	return c.readFrom(c.reader)
}

// each visits the records in order, up to the first failure. A visitor must copy a record to keep it.
func (t *tape) each(ctx context.Context, visit func(*record) error) error {
	c, err := t.rewind(ctx)
	if err != nil {
		return err
	}
	for c.left > 0 {
		if err := c.advance(); err != nil {
			return err
		}
		if err := visit(&c.record); err != nil {
			return err
		}
	}
	return nil
}
