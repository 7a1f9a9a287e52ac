package node

import (
	"strings"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst/actors"
	"github.com/kinetic-mst/kmst/messages"
)

func TestFounders(t *testing.T) {
	for _, c := range []struct {
		peers string // an id and its --expect; then n for new, d for dead. This node is b.
		join  bool
		want  string
	}{
		{"b1n", false, "b"},
		{"a1n b1n", false, "b"},
		{"b1", true, ""},
		{"b1 c1", true, "bc"},
		{"a1 b1", true, ""},
		{"a1d b1 c1", true, "bc"},
		{"b1 c1 d1n", true, ""},
		{"b3 c3", false, ""},
		{"b1 c3", true, ""},
		{"b3 c3 d3d", true, ""},
		{"b3 c1 d1 e1", false, "bcd"},
	} {
		config := Config{Voters: 3}
		if c.join {
			config.Join = []string{"somewhere:1"}
		}
		var peers []actors.Peer
		for text := range strings.FieldsSeq(c.peers) {
			p := actors.Peer{Member: &messages.Member{Id: text[:1], Expect: uint32(text[1] - '0')}, Alive: text[2:] != "d"}
			if text[2:] == "n" {
				p.Since = time.Now().Add(time.Hour)
			}
			peers = append(peers, p)
			if p.Id == "b" {
				config.Expect = int(p.Expect)
			}
		}
		got := ""
		for _, v := range founders(&config, "b", peers) {
			got += v.ID
		}
		if got != c.want {
			t.Errorf("%q, join %v: got %q, want %q", c.peers, c.join, got, c.want)
		}
	}
}
