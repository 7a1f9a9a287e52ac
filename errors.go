package kmst

import (
	"errors"
	"fmt"

	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// The causes of errors, for [errors.Is]. A refused operation changes nothing.
var (
	ErrEdgeExists = model.ErrEdgeExists
	ErrNoEdge     = model.ErrNoEdge
	ErrNoVertex   = model.ErrNoVertex
	// ErrPast refuses to move the clock back.
	ErrPast = model.ErrPast
	// ErrInvalid refuses a number that is not finite, a bad name or a bad option.
	ErrInvalid = model.ErrInvalid
	ErrClosed  = errors.New("the graph is closed")
)

// The causes of errors from a [Deployment].
var (
	ErrNoGraph     = model.ErrNoGraph
	ErrGraphExists = model.ErrGraphExists
	// ErrTooOld refuses to watch from a record that is no longer kept.
	ErrTooOld = model.ErrTooOld
	// ErrDenied is a missing or wrong credential.
	ErrDenied = model.ErrDenied
	// ErrLimit is a full disk or too many graphs. Nothing has changed.
	ErrLimit = model.ErrLimit
	// ErrUnavailable means that no answer came in time. What was asked may or may
	// not have been done: in an [OpError], any number of operations from its Index on.
	ErrUnavailable = model.ErrUnavailable
)

// OpError says at which operation a batch stopped. Those before it have been
// applied and those after it have not. It has not been applied either, except
// that an advance that was interrupted may have gone part of its way.
type OpError struct {
	Index int
	Err   error
}

func (e *OpError) Error() string { return fmt.Sprintf("operation %d: %v", e.Index, e.Err) }
func (e *OpError) Unwrap() error { return e.Err }

// ParseError says where a file is bad, or at which line [Graph.Run] stopped.
type ParseError struct {
	File string
	// Line counts from 1. It is 0 for a fault of the whole file.
	Line int
	Err  error
}

func (e *ParseError) Error() string { return (*text.Error)(e).Error() }
func (e *ParseError) Unwrap() error { return e.Err }

// publicError gives a reader's error its exported type, and leaves any other as it is.
func publicError(err error) error {
	if bad, ok := errors.AsType[*text.Error](err); ok {
		return (*ParseError)(bad)
	}
	return err
}
