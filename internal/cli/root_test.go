package cli

import (
	"runtime"
	"strings"
	"testing"
)

func TestVersion(t *testing.T) {
	if got := output(t, "", "--version"); !strings.HasPrefix(got, "kmst version ") || !strings.Contains(got, runtime.Version()) {
		t.Errorf("got %q", got)
	}
}

func TestFlagsMayPrecedeTheCommand(t *testing.T) {
	const graph = "from,to,run,slope\na,b,1,0\nb,c,2,1\n" // a column has the name of a command
	for early, usual := range map[string]string{
		"--json sweep - --weight run":          "sweep - --weight run --json",
		"--weight run --quiet --json forest -": "forest - --weight run --quiet --json",
		"--seed 7 gen updates - --weight run":  "gen updates - --weight run --seed 7",
	} {
		if got, want := output(t, graph, strings.Fields(early)...), output(t, graph, strings.Fields(usual)...); got != want {
			t.Errorf("kmst %s gave\n%swant\n%s", early, got, want)
		}
	}
}

func TestVersionCommandMatchesTheFlag(t *testing.T) {
	if got, want := output(t, "", "version"), output(t, "", "--version"); got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
