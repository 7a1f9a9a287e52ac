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
}

// look is a name without what a reader would overlook: case, width, spacing and a final full stop.
func look(name string) string {
	return strings.TrimSuffix(strings.Join(strings.Fields(strings.ToLower(norm.NFKC.String(name))), " "), ".")
}

// unify returns the spelling to use. Names that Unicode holds to be the same, with
// their accents joined or apart, become the one that came first. Others only draw a warning.
func (s *spellings) unify(g *graphFile, name string, line int) string {
	// Case tells single letters apart, and numbers have one spelling.
	if len(name) == 1 || isDigits(name) || g.sink.HasVertex(name) {
		return name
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
			g.warn(line, fmt.Sprintf("%s is spelt with its accents both joined and apart; such names are read as one", show(norm.NFC.String(name))))
		}
		s.saidMerged = true
		return first
	case !s.saidKept:
		s.saidKept = true
		g.warn(line, fmt.Sprintf("%s and %s are read as two vertices; if they are one, spell them alike", show(name), show(first)))
	}
	return name
}
