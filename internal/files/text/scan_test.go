package text

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/model"
)

func TestScannedRowsAreThoseOfTheFullParser(t *testing.T) {
	words := []string{"a", "7", "-2.5", "0.123456789012", "a_rather_long_name", "1e3", "1.", "-", "#x", "%x", `"q"`, `x"`, "key=1", `key="a`, "k", "\x01"}
	gaps := []string{" ", " ", " ", " ", "\t", "", "  ", "\v"}
	random := rand.New(rand.NewPCG(11, 12))
	scanned := 0
	for range 200_000 {
		line := words[random.IntN(len(words))]
		for range random.IntN(5) {
			line += gaps[random.IntN(len(gaps))] + words[random.IntN(len(words))]
		}
		var got, want model.Edge
		count, size := ScanEdge(&got, line+"\n"+strings.Repeat("1 2\n", random.IntN(3)))
		if size > len(line) {
			t.Fatalf("the scan of %q runs into the next line", line)
		}
		if count == 0 || size < len(line) {
			continue
		}
		scanned++
		fields, err := SplitFields(nil, line)
		if err != nil || len(fields) != count || ParseEdge(&want, fields) != nil || got != want {
			t.Fatalf("%q is scanned as %+v in %d fields, want %+v from %v and %v", line, got, count, want, fields, err)
		}
	}
	if scanned < 10_000 {
		t.Errorf("only %d rows were scanned", scanned)
	}
}
