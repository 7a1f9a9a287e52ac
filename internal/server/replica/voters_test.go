package replica

import (
	"slices"
	"strings"
	"testing"
)

// A node is written as its id and then letters: v voter, l learner, b behind,
// d down just now, D down for long, x draining, f disk full, m moved, c at the address of c. a leads.
func parseNodes(text string) (servers []Server, candidates []Candidate) {
	for node := range strings.FieldsSeq(text) {
		has := func(letters string) bool { return strings.ContainsAny(node[1:], letters) }
		s := Server{ID: node[:1], Address: node[:1], Voter: has("v")}
		c := Candidate{ID: s.ID, Address: s.Address, Draining: has("x"), DiskFull: has("f")}
		switch {
		case has("b"):
			s.Lag = mostLag + 1
		case has("d"):
			s.Silence = replaceAfter - 1
		case has("D"):
			s.Silence = replaceAfter
		case has("m"):
			c.Address = "there"
		case has("c"):
			c.Address = "c"
		}
		if has("vl") {
			servers = append(servers, s)
		}
		if !has("dD") {
			candidates = append(candidates, c)
		}
	}
	return servers, candidates
}

func TestVoterChanges(t *testing.T) {
	for _, c := range []struct {
		nodes  string
		wanted int
		steps  string // + enrol, ^ promote, - remove
	}{
		{"av", 3, ""},
		{"av b c d", 3, "+b ^b +c ^c"},
		{"av bv cv d e f", 5, "+d ^d +e ^e"},
		{"av blb c d", 3, "+c ^c"},
		{"av bx cf d", 3, "+d ^d"},
		{"av bv cvd d", 3, ""},
		{"av bv cvd d ec", 3, "+d ^d -c"},
		{"av bv cvD", 3, ""},
		{"av bv cvD d", 3, "+d ^d -c"},
		{"av bv cvx d", 3, ""},
		{"av bvx", 3, "-b"},
		{"avx bvx", 3, ""},
		{"av bv cv dl", 3, "-d"},
		{"av bv clD d", 3, "-c +d ^d"},
		{"av bv cvm", 3, "^c"},
		{"av bv cvd dv evD", 3, "-e -c"},
	} {
		servers, candidates := parseNodes(c.nodes)
		var steps []string
		for len(steps) < 10 {
			next, due := nextChange("a", servers, candidates, c.wanted)
			if !due {
				break
			}
			steps = append(steps, string("+^-"[next.kind])+next.id)
			servers = slices.DeleteFunc(servers, func(s Server) bool { return s.ID == next.id })
			if next.kind != remove {
				servers = append(servers, Server{ID: next.id, Address: next.address, Voter: next.kind == promote})
			}
		}
		if got := strings.Join(steps, " "); got != c.steps {
			t.Errorf("%q toward %d: got %q, want %q", c.nodes, c.wanted, got, c.steps)
		}
	}
}
