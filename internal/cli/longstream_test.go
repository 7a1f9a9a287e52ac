package cli

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/feed"
)

// The end of one batch is left for the next. An update that ran twice or never would be refused.
func TestLongStreamRunsEachLineOnce(t *testing.T) {
	const badEvery = 30_011
	var ops, refused strings.Builder
	var want []string
	for line := 0; line < 3*feed.MostOps/2; line += 3 {
		fmt.Fprintf(&ops, "add a b %d\nweight\ndel a b\n", line)
		want = append(want, fmt.Sprintf("Weight at t = 0: %d, slope 0, 1 component\n", line))
		if len(want)%badEvery == 0 {
			ops.WriteString("del a b\n")
			line++
			fmt.Fprintf(&refused, "%d ", line+3)
		}
	}
	got := invoke(t, "", "run", "--ops", tempFile(t, ops.String()), "--quiet", "--keep-going", "--batch", "40000")
	if records := lines(got.out); !slices.Equal(records[1:len(records)-1], want) {
		t.Errorf("got %d records, which are not the %d wanted", len(records)-2, len(want))
	}
	var places strings.Builder
	for _, place := range regexp.MustCompile(`:(\d+): `).FindAllStringSubmatch(got.err, -1) {
		places.WriteString(place[1] + " ")
	}
	if places.String() != refused.String() {
		t.Errorf("the lines refused are %s, want %s", &places, &refused)
	}
}
