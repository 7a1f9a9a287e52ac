// Package pattern puts off compiling a regular expression until it is used. The readers of
// files have dozens, and a command should not pay at its start for those that it never needs.
package pattern

import (
	"regexp"
	"sync"
)

// Lazy returns its regular expression, which the first call compiles. It is safe for concurrent use.
type Lazy func() *regexp.Regexp

// New compiles nothing yet, so an invalid expression panics only when it is used.
func New(expression string) Lazy {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
