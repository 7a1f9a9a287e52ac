package text

import (
	"errors"
	"fmt"
	"strings"
)

// Error is a failure at a place in a file. Lines count from 1, and a Line of 0
// stands for the file as a whole.
type Error struct {
	File string
	Line int
	Err  error
}

// Error returns "FILE:LINE: cause", or "FILE: cause" when Line is 0.
func (e *Error) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %v", e.File, e.Err)
	}
	return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Err)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Advise adds to an error what the user might do about it, and leaves nil as it is.
func Advise(err error, advice string) error {
	if err == nil {
		return nil
	}
	if placed, ok := errors.AsType[*Error](err); ok {
		return &Error{placed.File, placed.Line, Advise(placed.Err, advice)}
	}
	return &advised{err, advice}
}

// advised is an error with what the user might do about it.
type advised struct {
	cause  error
	advice string
}

func (a *advised) Error() string { return a.cause.Error() + "; " + a.advice }
func (a *advised) Unwrap() error { return a.cause }

// WithoutAdvice undoes [Advise], for a caller that knows better.
func WithoutAdvice(err error) error {
	if placed, ok := errors.AsType[*Error](err); ok {
		return &Error{placed.File, placed.Line, WithoutAdvice(placed.Err)}
	}
	if a, ok := errors.AsType[*advised](err); ok {
		return WithoutAdvice(a.cause)
	}
	return err
}

// Limits on how much of the user's text a message repeats.
const (
	maxShownRunes = 40
	maxShownItems = 20
)

// Quote quotes user text for a message, shortened if it is long.
func Quote(s string) string {
	runes := 0
	for i := range s {
		if runes == maxShownRunes {
			return fmt.Sprintf("%q…", s[:i])
		}
		runes++
	}
	return fmt.Sprintf("%q", s)
}

// QuoteAll quotes each item of a list, and shortens the list if it is long.
func QuoteAll(items []string) string {
	var shown []string
	for _, s := range items[:min(len(items), maxShownItems)] {
		shown = append(shown, Quote(s))
	}
	if len(items) > maxShownItems {
		shown = append(shown, "…")
	}
	return strings.Join(shown, ", ")
}

// Counted writes a count with its noun.
func Counted(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
