package text_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/kinetic-mst/kmst/internal/files/graphs"
	"github.com/kinetic-mst/kmst/internal/files/streams"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
)

var typedNames = map[string]string{
	"a": "a", "é": "é", "a#b": "a#b", `a\b`: `a\b`, "key=x": "key=x", "7": "7",
	"": `""`, "a b": `"a b"`, "#a": `"#a"`, "%a": `"%a"`, "a,b": `"a,b"`, `a"\`: `"a\"\\"`,
	"\x1b[0m\n": `"\x1b[0m\n"`, "\u009b\u202e": `"\u009b\u202e"`, "\ufeffa": `"\ufeffa"`,
}

func TestAppendName(t *testing.T) {
	for name, want := range typedNames {
		if got := string(text.AppendName([]byte(">"), name)); got != ">"+want {
			t.Errorf("AppendName(%q) = %s, want >%s", name, got, want)
		}
	}
}

func FuzzAppendName(f *testing.F) {
	for name := range typedNames {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, name string) {
		typed := string(text.AppendName(nil, name))
		if !utf8.ValidString(typed) || strings.ContainsFunc(typed, func(r rune) bool { return !strconv.IsPrint(r) }) {
			t.Fatalf("%q is not safe to print", typed)
		}
		if name == "" || !utf8.ValidString(name) {
			return
		}
		line := fmt.Sprintf("del %s %[1]s key=%[1]s", typed)
		op, _, err := streams.NewWhatIfReader(strings.NewReader(line), "f", text.Options{}).Next()
		if want := (model.Name{U: name, V: name, Key: name}); err != nil || op.Name != want {
			t.Errorf("%s reads as %q, %v", line, op.Name, err)
		}
		line = fmt.Sprintf("%s %[1]s 2", typed)
		var edges []model.Edge
		_, err = graphs.ReadExcerpt(strings.NewReader(line), "f", text.Options{}, func(e model.Edge) bool {
			edges = append(edges, e)
			return false
		})
		if want := []model.Edge{{Name: model.Name{U: name, V: name}, W: 2}}; err != nil || !slices.Equal(edges, want) {
			t.Errorf("%s reads as %v, %v", line, edges, err)
		}
	})
}
