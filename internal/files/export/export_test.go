package export

import (
	"encoding/csv"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/graphs"
	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

var hostileNames = []string{
	"=cmd|' /C calc'!A0", "+1", "-5", "@SUM(A1)", "\t=1", "'=guarded", "it's", "x;=1", "# comment", "#tag", " padded ", "two\nlines",
	`a,"b"`, `back\`, `"/><script>alert(1)</script>`, "&lt;", "]]>", `" -- "x`, "Total", "Мир", "\ufeffmark", "\x01", "\r",
}

func written(t *testing.T, f *Forest, format string) string {
	t.Helper()
	var out strings.Builder
	if err := f.Write(&out, format); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func FuzzReadsBack(f *testing.F) {
	for _, name := range hostileNames {
		f.Add(name, -1234.5, 1e-300)
	}
	f.Add("a", 1.234, 0.0)
	f.Fuzz(func(t *testing.T, name string, w, slope float64) {
		if model.CheckName(name) != nil || len(name) > 1000 || !model.Finite(w) || !model.Finite(slope) {
			t.Skip()
		}
		forest := &Forest{T: 1, Edges: []model.Edge{{Name: model.Name{U: name, V: "1"}, W: w, Slope: slope}, {Name: model.Name{U: "2", V: name}}}}
		for format, lacks := range map[string]bool{formatCSV: strings.ContainsAny(name, "\x00\r"), formatGraphML: strings.ContainsFunc(name, isOutsideXML)} {
			var out strings.Builder
			if err := forest.Write(&out, format); (err != nil) != lacks || lacks && out.Len() > 0 {
				t.Fatalf("%s gives %q and %v", format, out.String(), err)
			} else if lacks {
				continue
			}
			var got []model.Edge
			_, err := graphs.ReadExcerpt(strings.NewReader(out.String()), "f", text.Options{}, func(e model.Edge) bool {
				got = append(got, e)
				return false
			})
			if err != nil || !slices.Equal(got, forest.Edges) {
				t.Fatalf("%q reads as %+v and %v", out.String(), got, err)
			}
		}
	})
}

func TestNoCellIsAFormula(t *testing.T) {
	for _, name := range hostileNames[:len(hostileNames)-1] {
		forest := &Forest{Edges: []model.Edge{{Name: model.Name{U: name, V: name, Key: name + "x"}, W: -2.5}}}
		rows, err := csv.NewReader(strings.NewReader(written(t, forest, formatCSV))).ReadAll()
		if err != nil || len(rows) != 2 || rows[1][2] != "-2.5" || slices.ContainsFunc(slices.Delete(rows[1], 2, 3), tables.StartsFormula) {
			t.Errorf("%q gives %q and %v", name, rows, err)
		}
	}
}

func TestDOT(t *testing.T) {
	forest := &Forest{T: 2, Edges: []model.Edge{{Name: model.Name{U: `a" -- "\`, V: "&lt;\n\x01", Key: "2"}, W: 1, Slope: 0.5}}}
	forest.Source.Vertices = []string{"alone"}
	const want = `graph forest {
  "alone";
  "a\" -- \"\\" -- "&amp;lt;\n&#9217;" [label="2", w="1", slope="0.5", weight_at_t="2", edge_key="2"];
}
`
	if got := written(t, forest, formatDOT); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}
