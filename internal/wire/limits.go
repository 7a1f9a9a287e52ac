package wire

import (
	"fmt"
	"regexp"
	"time"

	"github.com/kinetic-mst/kmst/internal/model"
)

const (
	// MaxRequestBytes bounds a request, after any decompression.
	MaxRequestBytes = 8 << 20
	// MaxOps bounds the operations of one request.
	MaxOps = 1 << 17
	// Lease is how long a temporary graph or an unfinished load outlasts its last use.
	Lease = time.Minute
	// AnswerLife is how long an answer is kept for a client that repeats its request.
	AnswerLife = time.Hour
	// WatchPulse is the longest silence in a Watch.
	WatchPulse = 5 * time.Second
)

var label = regexp.MustCompile(`^[A-Za-z0-9._-]{1,128}$`)

// CheckLabel refuses a graph's name, an id or a client that is not empty and not well formed.
func CheckLabel(what, text string) error {
	if text != "" && !label.MatchString(text) {
		return fmt.Errorf("%w: the %s %s must be at most 128 letters, digits, dots, dashes and underscores", model.ErrInvalid, what, model.Quote(text))
	}
	return nil
}
