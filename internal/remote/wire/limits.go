package wire

import (
	"encoding/binary"
	"fmt"
	"regexp"
	"sync"
	"time"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/model"
)

const (
	// MaxRequestBytes bounds a request, after any decompression.
	MaxRequestBytes = 8 << 20
	// MessageBytes is the size at which a message of a stream is full. With one more edge
	// of the longest names, it is within the 4 MiB that gRPC's clients take by default.
	MessageBytes = 256 << 10
	// MaxOps bounds the operations of one request.
	MaxOps = 1 << 17
	// MaxJobBytes bounds all the parts of a job together.
	MaxJobBytes = 1 << 30
	// Lease is how long a temporary graph or an unfinished load outlasts its last use.
	Lease = time.Minute
	// AnswerLife is how long an answer is kept for a client that repeats its request.
	AnswerLife = time.Hour
	// WatchPulse is the longest silence in a Watch.
	WatchPulse = 5 * time.Second
	// PulseHeader asks for "102 Processing" now and then, while the work of a request goes on.
	PulseHeader = "Kmst-Pulse"
	// PulseEvery is the time between two of those.
	PulseEvery = 500 * time.Millisecond
	// NodeHeader has the id of the node that is to solve a job. Any other node passes the job on to that one.
	NodeHeader = "Kmst-Node"
)

// SizeInList is at least the bytes that a message takes in a list of another.
func SizeInList(m proto.Message) int { return 1 + binary.MaxVarintLen32 + proto.Size(m) }

var label = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^[A-Za-z0-9._-]{1,128}$`) })

// CheckLabel refuses a graph's name, an id or a client that is not empty and not well formed.
func CheckLabel(what, text string) error {
	if text != "" && !label().MatchString(text) {
		return fmt.Errorf("%w: the %s %s must be at most 128 letters, digits, dots, dashes and underscores", model.ErrInvalid, what, model.Quote(text))
	}
	return nil
}
