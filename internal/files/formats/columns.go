package formats

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// absent is the index of a column that a file lacks.
const absent = -1

// endPair is a usual way to name the two end columns.
type endPair struct {
	source, target string
	// vertexLike names are also common names for vertices, so they do not by
	// themselves show that a row is a header.
	vertexLike bool
}

// The usual names of columns, folded, best first.
var (
	endPairs = []endPair{
		{"source", "target", false},
		{"from", "to", false},
		{"src", "dst", false},
		{"initnode", "termnode", false},
		{"fromnode", "tonode", false},
		{"fromnodeid", "tonodeid", false},
		{"fromid", "toid", false},
		{"sourcenode", "targetnode", false},
		{"sourceid", "targetid", false},
		{"tailnode", "headnode", false},
		{"startnode", "endnode", false},
		{"origin", "destination", false},
		{"orig", "dest", false},
		{"u", "v", true},
		{"tail", "head", true},
		{"node1", "node2", true},
		{"nodea", "nodeb", true},
		{"vertex1", "vertex2", true},
		{"v1", "v2", true},
		{"a", "b", true},
	}
	weightNames = []string{"weight", "w", "cost", "length", "distance", "dist"}
	slopeNames  = []string{"slope"}
)

// brackets open the unit in a column name.
const brackets = "([（［"

// fold drops from a column name its case, its spacing and a unit in brackets.
func fold(name string) string {
	if i := strings.IndexAny(name, brackets); i > 0 {
		name = name[:i]
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) || r == '_' || r == '-' || r == '.' {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

// header is a row of column names.
type header struct {
	names  []string
	folded []string // "" for a column that has been given a role
}

func newHeader(cells []string) *header {
	h := &header{}
	for _, name := range trimEmpty(cells) {
		name = unguard(name)
		h.names = append(h.names, strings.TrimSpace(name))
		h.folded = append(h.folded, fold(name))
	}
	return h
}

// trimEmpty drops the empty cells that spreadsheets leave at the end of a row.
func trimEmpty(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

func (h *header) has(folded string) bool { return slices.Contains(h.folded, folded) }

// usualEnds returns the best names that the header has for each end, or "". A
// whole pair beats a mixed one: in from,to,source the last is no end.
func (h *header) usualEnds() endPair {
	var mixed endPair
	for _, p := range endPairs {
		hasSource, hasTarget := h.has(p.source), h.has(p.target)
		if hasSource && hasTarget {
			return p
		}
		if hasSource && mixed.source == "" {
			mixed.source, mixed.vertexLike = p.source, mixed.vertexLike || p.vertexLike
		}
		if hasTarget && mixed.target == "" {
			mixed.target, mixed.vertexLike = p.target, mixed.vertexLike || p.vertexLike
		}
	}
	return mixed
}

func (p endPair) complete() bool { return p.source != "" && p.target != "" }

// matches returns the columns that a user's name stands for, by the strictest
// comparison that finds any.
func (h *header) matches(name string) []int {
	name = strings.TrimSpace(name)
	folded := fold(name)
	var found []int
	for _, same := range []func(string) bool{
		func(s string) bool { return s == name },
		func(s string) bool { return strings.EqualFold(s, name) },
		// A unit that the user spells out must not match another unit.
		func(s string) bool { return folded != "" && !strings.ContainsAny(name, brackets) && fold(s) == folded },
	} {
		for i, s := range h.names {
			if s != "" && same(s) {
				found = append(found, i)
			}
		}
		if found != nil {
			break
		}
	}
	return found
}

// choose returns the column that a flag names, or absent if it is not given.
func (h *header) choose(flag, name string) (int, error) {
	if name == "" {
		return absent, nil
	}
	switch found := h.matches(name); len(found) {
	case 0:
		return absent, fmt.Errorf("%s: no column is named %s; the columns are %s", flag, show(name), showAll(h.names))
	case 1:
		h.folded[found[0]] = ""
		return found[0], nil
	default:
		return absent, h.duplicate(flag, found[0], found[1])
	}
}

// recognise returns the column without a role that has the best of the usual names.
func (h *header) recognise(flag string, usual []string) (int, error) {
	for _, name := range usual {
		i := slices.Index(h.folded, name)
		if name == "" || i < 0 {
			continue
		}
		h.folded[i] = ""
		if j := slices.Index(h.folded, name); j >= 0 {
			return absent, h.duplicate(flag, i, j)
		}
		return i, nil
	}
	return absent, nil
}

func (h *header) duplicate(flag string, i, j int) error {
	return fmt.Errorf("columns %d (%s) and %d (%s) both fit %s; give it an exact name, or rename one",
		i+1, show(h.names[i]), j+1, show(h.names[j]), flag)
}

// layout gives the columns their roles: first those that opts chooses, then
// those with the usual names. It uses up the header.
func (h *header) layout(opts *Options, weights []string) (l *layout, err error) {
	l = &layout{names: h.names, minCells: len(h.names), slopeIsEnd: opts.EndWeight != "", decimal: newDecimalMark(opts)}
	l.seeksWeight, l.named = opts.RandomWeights == nil, true
	ends := h.usualEnds()
	roles := []struct {
		column       *int
		flag, chosen string
		usual        []string
	}{
		{&l.source, "--source", opts.Source, []string{ends.source}},
		{&l.target, "--target", opts.Target, []string{ends.target}},
		{&l.weight, "--weight", opts.Weight, weights},
		{&l.slope, "--slope", opts.Slope, slopeNames},
	}
	if l.slopeIsEnd {
		roles[3].flag, roles[3].chosen = "--end-weight", opts.EndWeight
	}
	for _, r := range roles {
		if *r.column, err = h.choose(r.flag, r.chosen); err != nil {
			return nil, err
		}
	}
	for _, r := range roles {
		if *r.column != absent {
			continue
		}
		if *r.column, err = h.recognise(r.flag, r.usual); err != nil {
			return nil, err
		}
	}
	switch {
	case l.source == absent || l.target == absent:
		return nil, fmt.Errorf("cannot tell which of the columns %s are the ends of an edge; choose them with --source and --target", showAll(h.names))
	case l.source == l.target:
		return nil, fmt.Errorf("--source and --target are both column %s", show(h.names[l.source]))
	}
	return l, nil
}
