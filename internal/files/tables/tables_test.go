package tables

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

func TestRecords(t *testing.T) {
	for _, c := range []struct {
		in        string
		delimiter byte
		want      string
	}{
		{"a, b ,\n# c\n,,\nd\n", ',', `1 ["a" "b" ""] 4 ["d"] EOF`},
		{"\"a;\"\"\" ; \"b\n\nc\"\nd", ';', `1 ["a;\"" "b\n\nc"] 4 ["d"] EOF`},
		{"a b\t\tc\n", '\t', `1 ["a b" "" "c"] EOF`},
		{"\"a b\"  c # d\n", Spaces, `1 ["a b" "c"] EOF`},
		{"a,\"b\nc\n", ',', "column 2: no closing quote"},
	} {
		r := Records{Lines: text.OpenUTF8(strings.NewReader(c.in), "f").Lines, Delimiter: c.delimiter}
		got := ""
		for {
			if err := r.Next(); err != nil {
				got += err.Error()
				break
			}
			got += fmt.Sprintf("%d %q ", r.Line, r.Cells)
		}
		if got != c.want {
			t.Errorf("%q gives %s, want %s", c.in, got, c.want)
		}
	}
}

func TestLineSplitterTakesNoSecondLine(t *testing.T) {
	splitter := NewLineSplitter(',')
	if _, err := splitter.Split(`a,"b`); !errors.Is(err, errNoQuote) {
		t.Errorf("got %v", err)
	}
}

func TestColumnsHaveOneRole(t *testing.T) {
	h := NewHeader([]string{"From", "To", "Source", "Length (km)", "cost", ""})
	if got, want := h.UsualEnds(), (Ends{Source: "from", Target: "to"}); got != want {
		t.Errorf("the ends are %+v, want %+v", got, want)
	}
	if column, err := h.Choose("--slope", "COST"); column != 4 || err != nil {
		t.Errorf("chose %d, %v", column, err)
	}
	if column, err := h.Recognise("--weight", []string{"cost", "length"}); column != 3 || err != nil {
		t.Errorf("recognised %d, %v", column, err)
	}
	if got := h.Unused(); !slices.Equal(got, []string{"From", "To", "Source"}) {
		t.Errorf("%q are unused", got)
	}
}

func TestGuardedNamesReadBack(t *testing.T) {
	for _, name := range []string{"a", "'a", "=a", "'=a", "''-1", "@", "'"} {
		if guarded := GuardName(name); StartsFormula(guarded) || Unguard(guarded) != name {
			t.Errorf("%q is guarded as %q, and reads back as %q", name, guarded, Unguard(guarded))
		}
	}
}
