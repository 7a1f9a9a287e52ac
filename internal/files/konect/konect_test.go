package konect

import (
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

func TestParseHeader(t *testing.T) {
	for line, want := range map[string]Header{
		"% sym unweighted":   {counted: true},
		"% asym positive":    {counted: true},
		"%BIP\tweighted\r\n": {bipartite: true},
		"% sym dynamic":      {Dynamic: true},
		"% bip":              {bipartite: true},
		"% bipolar positive": {},
		"1 2 3":              {},
	} {
		if got := ParseHeader(line); got != want {
			t.Errorf("%q: got %+v, want %+v", line, got, want)
		}
	}
}

// In a bipartite file, the same number in the two columns names two vertices.
func TestBipartiteEndsDiffer(t *testing.T) {
	fields := []text.Field{{Text: "1"}, {Text: "1"}, {Text: "2.5"}}
	got, weighted, err := ParseHeader("% bip weighted").Edge(fields, new(text.Options))
	if err != nil || !weighted || got.U != "L1" || got.V != "R1" || got.W != 2.5 {
		t.Errorf("got %+v, weighted %v, error %v; want L1 and R1 with the weight 2.5", got, weighted, err)
	}
}
