//go:build unix

package probecmd

import (
	"os"
	"slices"
	"testing"
)

func TestCommandWords(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.WriteFile("my probe", []byte("#!/bin/sh\n"), 0o700); err != nil {
		t.Fatal(err)
	}
	for line, want := range map[string][]string{
		"my probe":                   {"./my probe"},
		" a\t'b \"c' d\"'\"é '' $x ": {"a", `b "c`, "d'é", "", "$x"},
		`C:\bin\probe *`:             {`C:\bin\probe`, "*"},
	} {
		if got, err := commandWords(line); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q gives %q and %v, want %q", line, got, err, want)
		}
	}
}
