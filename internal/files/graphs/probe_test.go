package graphs

import (
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

func TestLacksColumns(t *testing.T) {
	for in, want := range map[string]bool{
		"a b 1\nb c 2\n":      true,
		"3 1\n0 1 5\n":        true,
		"p sp 2 1\na 1 2 5\n": true,
		"a,b,1\nb,c,2\n":      false,
		"from to w\na b 1\n":  false,
		"from,to,w\n":         false,
		"a b heavy\n":         false,
		"":                    false,
		`<graphml><graph><edge source="a" target="b"/></graph></graphml>`: false,
	} {
		if got := LacksColumns(strings.NewReader(in), "g", text.Options{}); got != want {
			t.Errorf("%q: got %v, want %v", in, got, want)
		}
	}
}

func TestLacksColumnsReadsOnlyTheStart(t *testing.T) {
	r := strings.NewReader(strings.Repeat("a b 1\n", 1<<20))
	if !LacksColumns(r, "g", text.Options{}) || r.Size()-int64(r.Len()) > 1<<20 {
		t.Errorf("%d of %d bytes are left unread", r.Len(), r.Size())
	}
}
