//go:build unix

package e2e

import (
	"encoding/json"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestBackupDuringWrites(t *testing.T) {
	long(t)
	t.Parallel()
	source, target, w := found(t, 2), found(t, 1), repeatable(newWorkload(t, 2000))
	islandsForest := source.kmst(t, "forest", islands, "--graph", "islands", "--at", "8").succeeds()
	run := w.create(t, source, "busy")
	run.feed(w.pieces[:5])
	file := filepath.Join(t.TempDir(), "backup")
	backup := through(t, source.except(source.leader(t, 2)), "backup", file, "--json")
	run.feed(w.pieces[5:30])
	saved := backup.succeeds()
	run.succeeds()

	same(t, "what is restored", target.kmst(t, "restore", file, "--json").succeeds(), strings.ReplaceAll(saved, `"backup"`, `"restore"`))
	target.kmst(t, "restore", file).fails(1, "drop it")
	same(t, "the resting graph", target.kmst(t, "forest", "--graph", "islands").succeeds(), islandsForest)

	// The clock tells where the backup was made, but for the update after the last advance.
	var busy struct{ T float64 }
	must(t, json.NewDecoder(strings.NewReader(saved)).Decode(&busy))
	lines := slices.Collect(strings.Lines(strings.Join(w.pieces, "")))
	update, advance := pending(lines, busy.T)
	if busy.T == 0 || advance == len(lines) {
		t.Fatalf("the backup was made at t = %v, and not in the middle of the stream", busy.T)
	}
	// Both runs have the same line numbers, and list the forest at the same point.
	rest := "forest\n" + strings.Join(lines[advance:], "")
	want := w.embedded(t, append(lines[:advance:advance], "advance "+strconv.FormatFloat(busy.T, 'g', -1, 64)+"\n", rest)...)
	ops := strings.Repeat("\n", update) + strings.Join(lines[update:advance], "") + "\n" + rest
	got := target.kmst(t, "run", "--graph", "busy", "--ops", tempFile(t, ops), "--json").succeeds()
	fromForest := func(output string) string {
		return output[strings.Index(output, `{"type":"forest"`):strings.Index(output, `{"type":"end"`)]
	}
	same(t, "the rest of the stream", fromForest(got), fromForest(want))
}

// repeatable rewrites the updates so that the latest may be applied twice.
func repeatable(w workload) workload {
	add, del := regexp.MustCompile(`(?m)^add `), regexp.MustCompile(`(?m)^del (.*)$`)
	for i, piece := range w.pieces {
		w.pieces[i] = del.ReplaceAllString(add.ReplaceAllString(piece, "set "), "set $1 0\ndel $1")
	}
	return w
}

// pending returns the line after the last advance that has been completed at a time, and the line of the next one.
func pending(lines []string, now float64) (update, advance int) {
	for i, line := range lines {
		if text, ok := strings.CutPrefix(line, "advance "); ok {
			if t, _ := strconv.ParseFloat(strings.TrimSpace(text), 64); t > now {
				return update, i
			}
			update = i + 1
		}
	}
	return update, len(lines)
}
