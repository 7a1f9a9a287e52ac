package graphs

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/filetest"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// The sink here heeds no context, so only the search for the tree can end the reading.
func TestAContextEndsTheTreeOfPoints(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	opts := text.Options{TreeOnly: true}
	opts.Caller().Context = ctx
	sink := filetest.NewSink(t, &opts)
	if err := Read(strings.NewReader("x,y\n0,0\n3,4\n"), "f", opts, sink); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
