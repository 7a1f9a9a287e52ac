package graphs

import (
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

// Some options put another sink in front of the caller's.
func TestColumnsAreNamedUnderAnyOptions(t *testing.T) {
	for _, opts := range []text.Options{{}, {SkipInvalid: true}, {NumericNames: true}, {Slope: text.NoColumn}} {
		sink := NamingSink{Sink: newRecorder()}
		if err := Read(strings.NewReader("from,to,cost\na,b,1\n"), "g", opts, &sink); err != nil || sink.Weight != "cost" {
			t.Errorf("%+v gives the name %q and %v", opts, sink.Weight, err)
		}
	}
}
