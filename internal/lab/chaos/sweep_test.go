package chaos

import (
	"slices"
	"strings"
	"testing"
)

func TestAWrongSweepIsCaught(t *testing.T) {
	c, err := newCourse(t.Context(), 200, 1)
	if err != nil {
		t.Fatal(err)
	}
	if err := c.check(c.want); err != nil {
		t.Errorf("the right outcome: %v", err)
	}
	for name, planted := range map[string]struct {
		spoil func(*outcome)
		want  string
	}{
		"a lost event":     {func(o *outcome) { o.events = o.events[1:] }, "the wrong events"},
		"a repeated event": {func(o *outcome) { o.events = slices.Concat(o.events[:1], o.events) }, "the wrong events"},
		"a wrong count":    {func(o *outcome) { o.summary.Swaps++ }, "the sweep ended with {"},
		"a stale forest":   {func(o *outcome) { o.forest = c.forest }, "the wrong forest"},
	} {
		got := c.want
		planted.spoil(&got)
		if err := c.check(got); err == nil || !strings.Contains(err.Error(), planted.want) {
			t.Errorf("%s: got %v, want %q", name, err, planted.want)
		}
	}
}
