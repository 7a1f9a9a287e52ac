package tables

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

// Absent is the index of a column that a file lacks.
const Absent = -1

// Ends holds the folded names of the two end columns. A name that is missing is "".
type Ends struct {
	Source, Target string
	// VertexLike names are also common names for vertices, so they do not by
	// themselves show that a row is a header.
	VertexLike bool
}

// usualEnds are the usual names of the two end columns, folded, best first.
var usualEnds = []Ends{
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

// brackets open the unit in a column name.
const brackets = "([（［"

// Fold drops from a column name its case, its spacing, a unit in brackets, and the mark of a comment that it once began.
func Fold(name string) string {
	name = strings.TrimPrefix(name, "# ")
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

// Header is a row of column names. Choose, Recognise, Find and Require give columns a role,
// and a column that has one is not recognised again.
type Header struct {
	Names  []string
	folded []string // "" for a column that has been given a role
}

// NewHeader returns a header in which no column has a role yet.
func NewHeader(cells []string) *Header {
	h := &Header{}
	for _, name := range TrimEmpty(cells) {
		name = Unguard(name)
		h.Names = append(h.Names, strings.TrimSpace(name))
		h.folded = append(h.folded, Fold(name))
	}
	return h
}

// TrimEmpty drops the empty cells that spreadsheets leave at the end of a row.
func TrimEmpty(cells []string) []string {
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// Has reports whether a column without a role has a name, which must be folded.
func (h *Header) Has(folded string) bool { return slices.Contains(h.folded, folded) }

// UsualEnds returns the best names that the header has for each end, or "". A
// whole pair beats a mixed one: in from,to,source the last is no end.
func (h *Header) UsualEnds() Ends {
	var mixed Ends
	for _, p := range usualEnds {
		hasSource, hasTarget := h.Has(p.Source), h.Has(p.Target)
		if hasSource && hasTarget {
			return p
		}
		if hasSource && mixed.Source == "" {
			mixed.Source, mixed.VertexLike = p.Source, mixed.VertexLike || p.VertexLike
		}
		if hasTarget && mixed.Target == "" {
			mixed.Target, mixed.VertexLike = p.Target, mixed.VertexLike || p.VertexLike
		}
	}
	return mixed
}

// Complete reports whether both ends have a name.
func (p Ends) Complete() bool { return p.Source != "" && p.Target != "" }

// Matches returns the columns that a user's name stands for, by the strictest
// comparison that finds any.
func (h *Header) Matches(name string) []int {
	name = strings.TrimSpace(name)
	folded := Fold(name)
	var found []int
	for _, same := range []func(string) bool{
		func(s string) bool { return s == name },
		func(s string) bool { return strings.EqualFold(s, name) },
		// A unit that the user spells out must not match another unit.
		func(s string) bool { return folded != "" && !strings.ContainsAny(name, brackets) && Fold(s) == folded },
	} {
		for i, s := range h.Names {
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

// Choose returns the column that a flag names, or Absent if the flag is not given.
func (h *Header) Choose(flag, name string) (int, error) {
	if name == "" {
		return Absent, nil
	}
	switch found := h.Matches(name); len(found) {
	case 0:
		return Absent, fmt.Errorf("%s: no column is named %s; the columns are %s", flag, text.Quote(name), text.QuoteAll(h.Names))
	case 1:
		h.folded[found[0]] = ""
		return found[0], nil
	default:
		return Absent, h.duplicate(flag, found[0], found[1])
	}
}

// Recognise returns the column without a role that has the best of the usual names.
func (h *Header) Recognise(flag string, usual []string) (int, error) {
	for _, name := range usual {
		i := slices.Index(h.folded, name)
		if name == "" || i < 0 {
			continue
		}
		h.folded[i] = ""
		if j := slices.Index(h.folded, name); j >= 0 {
			return Absent, h.duplicate(flag, i, j)
		}
		return i, nil
	}
	return Absent, nil
}

func (h *Header) duplicate(flag string, i, j int) error {
	return fmt.Errorf("columns %d (%s) and %d (%s) both fit %s; give it an exact name, or rename one",
		i+1, text.Quote(h.Names[i]), j+1, text.Quote(h.Names[j]), flag)
}

// Index returns the first column without a role that has a folded name, or Absent.
func (h *Header) Index(folded string) int { return slices.Index(h.folded, folded) }

// SetAside gives a column another name, and keeps it from being recognised by a usual one.
func (h *Header) SetAside(column int, name string) { h.Names[column], h.folded[column] = name, "" }

// Unused returns the names of the columns that have been given no role.
func (h *Header) Unused() (names []string) {
	for i, name := range h.Names {
		if h.folded[i] != "" {
			names = append(names, name)
		}
	}
	return names
}

// Find returns a column for each list of usual names, or Absent.
func (h *Header) Find(usual ...[]string) ([]int, error) {
	columns := make([]int, len(usual))
	for i, names := range usual {
		var err error
		columns[i], err = h.Recognise(names[0], names)
		if err != nil {
			return nil, fmt.Errorf("more than one of the columns %s could be %s; rename one", text.QuoteAll(h.Names), text.Quote(names[0]))
		}
	}
	return columns, nil
}

// Require is like Find, but a column that is absent is an error.
func (h *Header) Require(usual ...[]string) ([]int, error) {
	columns, err := h.Find(usual...)
	if i := slices.Index(columns, Absent); i >= 0 {
		return nil, fmt.Errorf("no column is named %s; the columns are %s", text.Quote(usual[i][0]), text.QuoteAll(h.Names))
	}
	return columns, err
}
