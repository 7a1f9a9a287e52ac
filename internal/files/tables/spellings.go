package tables

import (
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

// Spellings watches for one name that was typed in two ways, as happens in a table made by hand.
type Spellings struct {
	first                        map[string]string // by look
	warnedOfMerged, warnedOfKept bool
	warnedOfFault                bool
}

// appearance returns a name without what a reader would overlook: case, width, spacing and a
// final full stop.
func appearance(name string) string {
	return strings.TrimSuffix(strings.Join(strings.Fields(strings.ToLower(norm.NFKC.String(name))), " "), ".")
}

// Unify returns the spelling to use. Names that Unicode holds to be the same, with
// their accents joined or apart, become the one that came first. Others only draw a warning.
func (s *Spellings) Unify(f *text.File, name string, line int) string {
	if len(name) == 1 {
		return name // a and A are meant to differ
	}
	if !s.warnedOfFault && strings.HasPrefix(name, "#") && text.FormulaFault().FindString(name) == name {
		s.warnedOfFault = true
		f.Warn(line, fmt.Sprintf("%s is what a spreadsheet shows for a formula that failed, and is read as one vertex", text.Quote(name)))
	}
	key := appearance(name)
	switch first, known := s.first[key]; {
	case !known:
		if s.first == nil {
			s.first = map[string]string{}
		}
		s.first[strings.Clone(key)] = strings.Clone(name)
	case first == name:
	case norm.NFC.String(first) == norm.NFC.String(name):
		if !s.warnedOfMerged {
			f.Warn(line, fmt.Sprintf("%s is spelt with its accents both joined and apart; such names are read as one", text.Quote(norm.NFC.String(name))))
		}
		s.warnedOfMerged = true
		return first
	case !s.warnedOfKept:
		s.warnedOfKept = true
		f.Warn(line, fmt.Sprintf("%s and %s are read as two vertices; if they are one, spell them alike", text.Quote(name), text.Quote(first)))
	}
	return name
}
