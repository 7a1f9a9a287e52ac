package probes

import (
	"math"
	"slices"
	"testing"
	"unicode/utf8"

	"github.com/kinetic-mst/kmst/internal/files/filetest"
	"github.com/kinetic-mst/kmst/internal/model"
)

// Wherever a crash cuts a journal, an answer is read exactly or not at all.
func FuzzJournal(f *testing.F) {
	f.Add("a", "b", "", 12.5)
	f.Add("# a\n", "1", "2", -1e-300)
	f.Add("key=\"", "", "", math.Pi)
	f.Fuzz(func(t *testing.T, u, v, key string, x float64) {
		if u == "" || v == "" && key != "" || !model.Finite(x) || !utf8.ValidString(u+" "+v+" "+key) || len(u+v+key) > 100 {
			t.Skip()
		}
		name, value := model.Name{U: u, V: v, Key: key}, []float64{x}
		if v == "" {
			value = append(value, -x)
		}
		content := AppendSaved([]byte(JournalHeader), name, value)
		for n := range content {
			if got, whole, err := ReadJournal(content[:n], "f"); err != nil || len(got) > 0 || whole != 0 && whole != len(JournalHeader) {
				t.Fatalf("%q gives %v, %d and %v", content[:n], got, whole, err)
			}
		}
		if got, whole, err := ReadJournal(content, "f"); err != nil || whole != len(content) || len(got) != 1 || got[0].Name != name || !slices.Equal(got[0].Value, value) {
			t.Fatalf("%q gives %v, %d and %v", content, got, whole, err)
		}
	})
}

// Whatever follows the header of a journal, a failure has its place.
func FuzzJournalFaults(f *testing.F) {
	for _, in := range []string{"edge a b 1\n", "edge a\n", "# c\npoint p 1 x\n", "edge \"a b 1\n", "a b 1 2\n\x81 b 1 2\n"} {
		f.Add(in)
	}
	f.Fuzz(func(t *testing.T, in string) {
		if _, _, err := ReadJournal([]byte(JournalHeader+in), "f"); err != nil {
			filetest.CheckPlace(t, err, "f", JournalHeader+in)
		}
	})
}
