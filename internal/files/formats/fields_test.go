package formats

import (
	"fmt"
	"strconv"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/kinetic-mst/kmst/internal/model"
)

var typedNames = map[string]string{
	"a": "a", "é": "é", "a#b": "a#b", `a\b`: `a\b`, "key=x": "key=x", "7": "7",
	"": `""`, "a b": `"a b"`, "#a": `"#a"`, "%a": `"%a"`, "a,b": `"a,b"`, `a"\`: `"a\"\\"`,
	"\x1b[0m\n": `"\x1b[0m\n"`, "\u009b\u202e": `"\u009b\u202e"`, "\ufeffa": `"\ufeffa"`,
}

func TestAppendName(t *testing.T) {
	for name, want := range typedNames {
		if got := string(AppendName([]byte(">"), name)); got != ">"+want {
			t.Errorf("AppendName(%q) = %s, want >%s", name, got, want)
		}
	}
}

func FuzzAppendName(f *testing.F) {
	for name := range typedNames {
		f.Add(name)
	}
	f.Fuzz(func(t *testing.T, name string) {
		typed := string(AppendName(nil, name))
		if !utf8.ValidString(typed) || strings.ContainsFunc(typed, func(r rune) bool { return !strconv.IsPrint(r) }) {
			t.Fatalf("%q is not safe to print", typed)
		}
		if name == "" || !utf8.ValidString(name) {
			return
		}
		line := fmt.Sprintf("del %s %[1]s key=%[1]s", typed)
		op, _, err := newOpReader(strings.NewReader(line)).Next()
		if want := (model.Name{U: name, V: name, Key: name}); err != nil || op.Name != want {
			t.Errorf("%s reads as %q, %v", line, op.Name, err)
		}
		line = fmt.Sprintf("%s %[1]s 2", typed)
		if got := outcome(t, strings.NewReader(line), Options{}); got != name+"|"+name+"|2|0" {
			t.Errorf("%s reads as %q", line, got)
		}
	})
}
