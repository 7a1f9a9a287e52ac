package unpack

import (
	"errors"
	"io"
)

var errOverBudget = errors.New("over the budget")

// budget weighs the bytes that have been unpacked against those that have been read from the file.
type budget struct{ packed, unpacked int64 }

// left is negative once too much has been unpacked.
func (b *budget) left() int64 { return FreeBytes + MaxRatio*b.packed - b.unpacked }

func (b *budget) spend(bytes int) error {
	b.unpacked += int64(bytes)
	if b.left() < 0 {
		return errOverBudget
	}
	return nil
}

// earningReader reads the file itself.
type earningReader struct {
	r      io.Reader
	budget *budget
}

func (e *earningReader) Read(p []byte) (int, error) {
	n, err := e.r.Read(p)
	e.budget.packed += int64(n)
	return n, err
}

// spendingReader reads something that is unpacked from the file.
type spendingReader struct {
	r      io.Reader
	budget *budget
}

func (s spendingReader) Read(p []byte) (int, error) {
	if s.budget.left() < 0 {
		return 0, errOverBudget
	}
	n, err := s.r.Read(p)
	s.budget.unpacked += int64(n)
	return n, err
}
