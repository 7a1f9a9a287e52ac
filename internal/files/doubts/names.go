package doubts

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

// missingWords are what R, pandas, databases and spreadsheets write where they have no value.
var missingWords = []string{"NA", "N/A", "n/a", "<NA>", "NaN", "nan", "NULL", "null", "None", `\N`}

// CheckNames returns the fault of an edge that --skip-invalid leaves out because an end stands
// for a missing value. Without that option, such an end is a vertex and there is no fault.
func CheckNames(n model.Name, opts *text.Options) error {
	if !opts.SkipInvalid || opts.Trust {
		return nil
	}
	for _, ends := range [][2]string{{n.U, n.V}, {n.V, n.U}} {
		if isMissing(ends[0], ends[1]) {
			return fmt.Errorf("%s stands for a missing name", text.Quote(ends[0]))
		}
	}
	return nil
}

// isMissing reports whether a name stands for a missing value, given the name at the other
// end of its edge. Beside a code such as ZA, NA is Namibia or North America.
func isMissing(name, other string) bool {
	isCode := len(other) == 2 && other != "NA" && strings.Trim(other, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == ""
	return slices.Contains(missingWords, name) && (name != "NA" || !isCode)
}

// lineOf returns the first line of the sample on which a name is an end, or 0.
func (s *sample) lineOf(name string) int {
	for i, r := range s.Rows {
		if s.source.Cells[i] == name || s.target.Cells[i] == name {
			return r.Line
		}
	}
	return 0
}

// missingNames finds a vertex that stands for every missing value, and so joins what is not joined.
func (s *sample) missingNames() []Doubt {
	for _, word := range missingWords {
		if s.Graph.HasVertex(word) && s.mostRows(func(r tables.Row) bool { return isMissing(word, r.Cell(s.Source)) }) {
			return []Doubt{{s.lineOf(word), fmt.Sprintf("%s usually means a missing value, but is read as one vertex; --skip-invalid leaves out its rows", text.Quote(word))}}
		}
	}
	return nil
}

// equalNames finds two vertices that are the same number. pandas writes 2.0 in a column that
// once had a gap, and R writes 1e+05 for a round number.
func (s *sample) equalNames() []Doubt {
	if s.NumericNames {
		return nil
	}
	doubt := func(name, other string) []Doubt {
		return []Doubt{{s.lineOf(name), fmt.Sprintf("%s and %s are the same number, but are read as two vertices; --numeric-names makes them one", text.Quote(name), text.Quote(other))}}
	}
	spellings := map[string]string{}
	for _, name := range slices.Concat(s.source.Cells, s.target.Cells) {
		plain := NumericName(name)
		if plain == name {
			if text.IsDigits(name) && s.Graph.HasVertex(name+".0") {
				return doubt(name+".0", name)
			}
			continue
		}
		if s.Graph.HasVertex(plain) {
			return doubt(name, plain)
		}
		if other, seen := spellings[plain]; seen && other != name {
			return doubt(name, other)
		}
		spellings[plain] = name
	}
	// R's round numbers may first come far below the sample.
	for zeros := 5; zeros <= 9; zeros++ {
		for digit := '1'; digit <= '9'; digit++ {
			short, long := fmt.Sprintf("%ce+%02d", digit, zeros), string(digit)+strings.Repeat("0", zeros)
			if s.Graph.HasVertex(short) && s.Graph.HasVertex(long) {
				return doubt(short, long)
			}
		}
	}
	return nil
}

// roundedNames finds a name such as 1.23457E+11, which is how a spreadsheet saves a long id.
func (s *sample) roundedNames() []Doubt {
	for _, name := range slices.Concat(s.source.Cells, s.target.Cells) {
		if strings.Contains(name, "E+1") && strings.ContainsAny(name, ".,") && tables.KindOf(name).IsNumber() {
			return []Doubt{{s.lineOf(name), fmt.Sprintf("%s looks like a long id that a spreadsheet has rounded, so it may stand for several vertices; save the ids as text", text.Quote(name))}}
		}
	}
	return nil
}

// NumericName returns the plainest exact spelling of a name that is a number, and any other name as it is.
func NumericName(name string) string {
	if digits := strings.TrimSuffix(name, ".0"); text.IsDigits(digits) && (digits[0] != '0' || len(digits) == 1) {
		return digits
	}
	// An exponent of more than three digits would take long to write out.
	_, exponent, _ := strings.Cut(strings.ToLower(name), "e")
	if !tables.KindOf(name).IsNumber() || len(exponent) > len("+308") {
		return name
	}
	if _, err := text.ParseNumber(name); err != nil {
		return name
	}
	exact, ok := new(big.Rat).SetString(name)
	if !ok {
		return name
	}
	places, _ := exact.FloatPrec() // a decimal number has no endless fraction
	return exact.FloatString(places)
}

// placeholders finds a weight such as -9999 among others that are not negative. Such an edge
// would always be in the forest.
func (s *sample) placeholders() []Doubt {
	weights, at := s.weight.Numbers(), -1
	for i, w := range weights {
		switch {
		case w >= 0:
		case w != -999 && w != -9999 && w != -99999 || at >= 0 && w != weights[at]:
			return nil
		case at < 0:
			at = i
		}
	}
	if at < 0 || slices.Max(weights) < 0 {
		return nil
	}
	return []Doubt{{s.Rows[at].Line, fmt.Sprintf("the weight %s often means that there is no value, but is read as a very light edge; remove such rows", text.Quote(s.weight.Cells[at]))}}
}
