// Package scratch holds bytes that are too many for memory in a temporary file.
package scratch

import (
	"fmt"
	"io"
	"os"
	"sync"
)

// Buffer is bytes that are appended to and read in order. They are those of the
// file, followed by the tail. Between calls that succeed, the tail is shorter than the limit.
// It is safe for concurrent use, so it may be closed while a writer is still at work.
type Buffer struct {
	mu     sync.Mutex
	limit  int
	file   *os.File // nil until the tail first reaches the limit
	linked bool     // the file still has its name
	stored int64    // the size of the file
	tail   []byte
	offset int64 // of the next byte to read
	closed bool
}

// New returns an empty buffer, which makes no file until it has limit bytes.
func New(limit int) *Buffer { return &Buffer{limit: limit} }

// Write adds p to the end. After a failure, the buffer is good only for closing.
func (b *Buffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.closed {
		return 0, os.ErrClosed
	}
	b.tail = append(b.tail, p...)
	if len(b.tail) < b.limit {
		return len(p), nil
	}
	if err := b.storeTail(); err != nil {
		return 0, fault(err)
	}
	return len(p), nil
}

func (b *Buffer) storeTail() error {
	if b.file == nil {
		file, err := os.CreateTemp("", "kmst-scratch-*")
		if err != nil {
			return err
		}
		b.file = file
		// A file without a name goes even if the process is killed. Windows refuses this.
		b.linked = os.Remove(file.Name()) != nil
	}
	if _, err := b.file.Write(b.tail); err != nil {
		return err
	}
	b.stored += int64(len(b.tail))
	b.tail = b.tail[:0]
	return nil
}

// Read gives the next of the bytes that have been written.
func (b *Buffer) Read(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	switch {
	case b.closed:
		return 0, os.ErrClosed
	case b.offset == b.stored+int64(len(b.tail)):
		return 0, io.EOF
	case b.offset >= b.stored:
		n := copy(p, b.tail[b.offset-b.stored:])
		b.offset += int64(n)
		return n, nil
	}
	n, err := b.file.ReadAt(p[:min(int64(len(p)), b.stored-b.offset)], b.offset)
	b.offset += int64(n)
	if err != nil {
		return n, fault(err)
	}
	return n, nil
}

// Rewind makes the next read start at the first byte.
func (b *Buffer) Rewind() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.offset = 0
}

// Close frees the memory and the file. It may be called again. It reports no
// failure, because nobody wants the bytes any more.
func (b *Buffer) Close() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.closed = true
	b.tail = nil
	if b.file == nil {
		return
	}
	_ = b.file.Close()
	if b.linked {
		_ = os.Remove(b.file.Name())
	}
	b.file = nil
}

func fault(err error) error {
	return fmt.Errorf("cannot keep a large input in a temporary file: %w; set TMPDIR (TMP on Windows) to a writable directory with enough free space", err)
}
