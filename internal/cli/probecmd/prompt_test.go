package probecmd

import (
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/files/positions"
)

func TestTerminalAsksAgain(t *testing.T) {
	s, err := pointSurvey([]positions.Area{{Name: "p", Center: []float64{0, 0}, Radius: 2}}, "f")
	if err != nil {
		t.Fatal(err)
	}
	var said strings.Builder
	p := prompter{Console: console.Console{In: strings.NewReader("x y\n1\n2 0\n1 -1\n"), Err: &said}, terminal: true}
	value, err := p.ask(t.Context(), s, 0)
	if err != nil || positionOf(value) != positionOf([]float64{1, -1}) || strings.Count(said.String(), "Position of p, within 2 of 0 0? ") != 4 {
		t.Errorf("got %v and %v after\n%s", value, err, &said)
	}
}
