package graphs

import (
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/pattern"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// The order of the table must not matter to a file that announces its format.
func TestMarksDoNotOverlap(t *testing.T) {
	for _, c := range allGraphCases() {
		var names []string
		for _, f := range formats {
			if f.isMarkedBy(c.in) {
				names = append(names, f.name)
			}
		}
		if len(names) > 1 {
			t.Errorf("%q is marked as each of %q", c.in, names)
		}
	}
}

// One entry is enough to add a format.
func TestOneEntryAddsAFormat(t *testing.T) {
	before := formats
	t.Cleanup(func() { formats = before })
	formats = append(slices.Clone(formats), format{
		name: "other",
		mark: pattern.New(`^\*Points`),
		read: func(g *graphFile) error {
			return g.eachLine(text.IsPercentComment, func(fields []text.Field) error { return g.sink.Vertex(fields[1].Text) })
		},
	})
	if got := outcome(t, strings.NewReader("*Points 1\n1 a\n"), text.Options{}); got != "+1 / +a" {
		t.Errorf("got %s", got)
	}
}
