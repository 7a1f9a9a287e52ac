package streams

import (
	"math/rand/v2"
	"testing"

	"github.com/kinetic-mst/kmst/internal/model"
)

func TestScannedOperationsAreThoseOfTheFullParser(t *testing.T) {
	words := []string{"a", "7", "7", "-2.5", "0.123456789012", "1e3", "#x", `"q"`, "key=1", "key=", `key="a"`, `key=a"`, "key=#", "add"}
	gaps := []string{" ", " ", " ", " ", " ", "\t", "", "  "}
	random := rand.New(rand.NewPCG(1, 2))
	scanned, keyed := 0, 0
	for range 200_000 {
		line := verbs[random.IntN(len(verbs))].word
		for range random.IntN(7) {
			line += gaps[random.IntN(len(gaps))] + words[random.IntN(len(words))]
		}
		var got model.Op
		size, ok := scanOp(&got, line+"\n1 2\n")
		if ok && size > len(line) {
			t.Fatalf("the scan of %q runs into the next line", line)
		}
		if !ok || size < len(line) {
			continue
		}
		scanned++
		if got.Key != "" {
			keyed++
		}
		if want, err := new(opReader).parse(line); err != nil || got != want {
			t.Fatalf("%q is scanned as %+v, want %+v and %v", line, got, want, err)
		}
	}
	if scanned < 5000 || keyed < 50 {
		t.Errorf("only %d operations were scanned, %d of them with keys", scanned, keyed)
	}
}
