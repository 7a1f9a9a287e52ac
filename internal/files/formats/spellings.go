package formats

import (
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// spellings watches for one name that was typed in two ways, as happens in a table made by hand.
type spellings struct {
	first                map[string]string // by look
	saidMerged, saidKept bool
	saidFault            bool
}

// look is a name without what a reader would overlook: case, width, spacing and a final full stop.
func look(name string) string {
	return strings.TrimSuffix(strings.Join(strings.Fields(strings.ToLower(norm.NFKC.String(name))), " "), ".")
}

// unify returns the spelling to use. Names that Unicode holds to be the same, with
// their accents joined or apart, become the one that came first. Others only draw a warning.
func (s *spellings) unify(f *textFile, name string, line int) string {
	if len(name) == 1 {
		return name // a and A are meant to differ
	}
	if !s.saidFault && strings.HasPrefix(name, "#") && formulaFault.FindString(name) == name {
		s.saidFault = true
		f.warn(line, fmt.Sprintf("%s is what a spreadsheet shows for a formula that failed, and is read as one vertex", show(name)))
	}
	key := look(name)
	switch first, known := s.first[key]; {
	case !known:
		if s.first == nil {
			s.first = map[string]string{}
		}
		s.first[strings.Clone(key)] = strings.Clone(name)
	case first == name:
	case norm.NFC.String(first) == norm.NFC.String(name):
		if !s.saidMerged {
			f.warn(line, fmt.Sprintf("%s is spelt with its accents both joined and apart; such names are read as one", show(norm.NFC.String(name))))
		}
		s.saidMerged = true
		return first
	case !s.saidKept:
		s.saidKept = true
		f.warn(line, fmt.Sprintf("%s and %s are read as two vertices; if they are one, spell them alike", show(name), show(first)))
	}
	return name
}

// spell is unify for a cell of a graph's table. It spares the work for a vertex that is known.
func (g *graphFile) spell(cell string, line int) string {
	name := unguard(cell)
	if isDigits(name) || g.sink.HasVertex(name) {
		return name
	}
	return g.layout.spellings.unify(g.textFile, name, line)
}
