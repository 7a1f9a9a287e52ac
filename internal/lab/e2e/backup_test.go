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
	target.kmst(t, "restore", file).fails(1, "already exists")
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

func TestRestoreOneGraph(t *testing.T) {
	t.Parallel()
	d, w := found(t, 1), newWorkload(t, 200)
	d.kmst(t, "forest", islands, "--graph", "islands", "--at", "8").succeeds()
	d.kmst(t, "forest", islands, "--graph", "live").succeeds()
	w.create(t, d, "other").succeeds()
	all, one := filepath.Join(t.TempDir(), "all"), filepath.Join(t.TempDir(), "one")
	d.kmst(t, "backup", all).succeeds()
	same(t, "the chosen graph", graphNames(t, d.kmst(t, "backup", one, "--graph", "islands", "--json")), "islands")
	d.kmst(t, "backup", one, "--graph", "live,absent").fails(1, `"absent"; the deployment has "islands", "live", "other"`)

	rest := func(name string) string { return d.kmst(t, "sweep", "--graph", name, "--forest", "--json").succeeds() }
	fromEight, fromZero := rest("islands"), rest("live")
	liveAtEnd := rest("live")
	d.kmst(t, "drop", "islands").succeeds()

	d.kmst(t, "restore", all).fails(1, `"live", "other" (not taken: "islands"); choose what to restore with --graph NAME, and add --as NEW`)
	d.kmst(t, "restore", all, "--graph", "islands", "--graph", "absent").fails(1, `"absent"; the backup has "islands", "live", "other"`)
	d.kmst(t, "restore", all, "--as", "new").fails(1, "needs one graph")
	d.kmst(t, "restore", one, "--as", "live").fails(1, "give --as a name that is free")
	same(t, "the graphs after the refusals", graphNames(t, d.kmst(t, "graphs", "--json")), "live other")

	same(t, "the dropped graph", graphNames(t, d.kmst(t, "restore", all, "--graph", "islands", "--json")), "islands")
	same(t, "the renamed graph", graphNames(t, d.kmst(t, "restore", all, "--graph", "live", "--as", "earlier", "--json")), "earlier")
	same(t, "the only graph", graphNames(t, d.kmst(t, "restore", one, "--as", "copy", "--json")), "copy")
	same(t, "the graphs", graphNames(t, d.kmst(t, "graphs", "--json")), "copy earlier islands live other")
	for name, want := range map[string]string{"islands": fromEight, "copy": fromEight, "earlier": fromZero, "live": liveAtEnd} {
		same(t, "the sweep of "+name, rest(name), want)
	}
}

func TestVariablesDoNotNarrowABackup(t *testing.T) {
	t.Parallel()
	d, file := found(t, 1), filepath.Join(t.TempDir(), "backup")
	withVariables := func(args ...string) *process {
		command := program.Command(append(args, "--json", "--server", d.Nodes[0].Address, "--patience", hung.String())...)
		command.Env = append(command.Env, "KMST_GRAPH=a", "KMST_AS=c")
		return launchCommand(bounded(t), t, command)
	}
	withVariables("forest", islands).succeeds() // which the variable names "a"
	d.kmst(t, "forest", islands, "--graph", "b").succeeds()
	same(t, "what is saved", graphNames(t, withVariables("backup", file)), "a b")
	d.kmst(t, "drop", "a").succeeds()
	d.kmst(t, "drop", "b").succeeds()
	same(t, "what is restored", graphNames(t, withVariables("restore", file)), "a b")
}

// graphNames joins the names in the JSON records of a command.
func graphNames(t *testing.T, p *process) string {
	t.Helper()
	var names []string
	for line := range strings.Lines(p.succeeds()) {
		var record struct{ Name string }
		must(t, json.Unmarshal([]byte(line), &record))
		names = append(names, record.Name)
	}
	return strings.Join(names, " ")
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
