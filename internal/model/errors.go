package model

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// The reasons for which an operation or an edge is refused.
var (
	ErrEdgeExists = errors.New("edge already exists")
	ErrNoEdge     = errors.New("no such edge")
	ErrNoVertex   = errors.New("no such vertex")
	ErrPast       = errors.New("time cannot go back")
	ErrInvalid    = errors.New("invalid value")
)

// The reasons for which a deployment refuses a call.
var (
	ErrNoGraph     = errors.New("no such graph")
	ErrGraphExists = errors.New("graph already exists")
	ErrTooOld      = errors.New("the record is no longer kept")
	ErrDenied      = errors.New("access denied")
	ErrLimit       = errors.New("over a limit")
	ErrUnavailable = errors.New("the deployment is unavailable")
)

// Because returns an error with the given cause and text.
func Because(cause error, text string) error { return &caused{cause, text} }

// Invalidf returns an ErrInvalid whose text is just the given one.
func Invalidf(format string, args ...any) error {
	return Because(ErrInvalid, fmt.Sprintf(format, args...))
}

type caused struct {
	cause error
	text  string
}

func (e *caused) Error() string { return e.text }
func (e *caused) Unwrap() error { return e.cause }

// MaxName is the length in bytes of the longest vertex name or key.
const MaxName = 1 << 20

// CheckName refuses a vertex name or key that could not be written out and read again.
func CheckName(name string) error {
	switch {
	case name == "":
		return fmt.Errorf("%w: a vertex name is empty", ErrInvalid)
	case len(name) > MaxName:
		return fmt.Errorf("%w: the name %s is longer than 1 MiB", ErrInvalid, Quote(name))
	case !utf8.ValidString(name):
		return fmt.Errorf("%w: the name %s is not UTF-8", ErrInvalid, Quote(name))
	}
	return nil
}

// Quote shows a name in a message: quoted, and cut short if it is long.
func Quote(name string) string {
	const most = 60
	if len(name) > most {
		return strconv.Quote(strings.ToValidUTF8(name[:most], "")) + "…"
	}
	return strconv.Quote(name)
}

// Quoted shows the edge in a message.
func (n Name) Quoted() string {
	if n.Key == "" {
		return Quote(n.U) + " " + Quote(n.V)
	}
	return Quote(n.U) + " " + Quote(n.V) + " key=" + Quote(n.Key)
}
