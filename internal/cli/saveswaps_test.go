package cli

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/files/export"
)

// swapRows are the cells that the swaps and changes of some JSON records should have in CSV.
func swapRows(t *testing.T, records string) (rows []string) {
	event := 0
	for _, text := range lines(records) {
		r, line := decode[record](t, text), ""
		if r.Type != "swap" && r.Type != "change" {
			continue
		}
		if r.Line != nil {
			line = strconv.Itoa(*r.Line)
		}
		event++
		for i, edge := range slices.Concat(r.Out, r.In) {
			direction := "in"
			if i < len(r.Out) {
				direction = "out"
			}
			rows = append(rows, fmt.Sprintln(event, r.Type, line, *r.T, direction, append(edge, "")[:3], *r.Weight))
		}
	}
	return rows
}

func TestSavedSwapsMatchTheRecords(t *testing.T) {
	number := func(cell string) float64 {
		x, err := strconv.ParseFloat(cell, 64)
		must(t, err)
		return x
	}
	const ties = "../../testdata/cases/mixed-ties-1"
	for _, args := range [][]string{{"sweep", islands, "--forest"}, {"run", islands, "--ops", islandsOps}, {"run", ties + ".graph", "--ops", ties + ".ops"}} {
		with := func(flags ...string) string { return output(t, "", slices.Concat(args, flags)...) }
		saved := with("--swaps", "-")
		table, err := csv.NewReader(strings.NewReader(saved)).ReadAll()
		must(t, err)
		var got []string
		for _, row := range table[1:] {
			got = append(got, fmt.Sprintln(row[0], row[1], row[2], number(row[3]), row[4], row[5:8], number(row[8])))
		}
		if want := swapRows(t, with("--json")); len(want) == 0 || !slices.Equal(got, want) {
			t.Errorf("%q saves\n%swant\n%s", args, got, want)
		}
		for _, flag := range []string{"--quiet", "--json"} {
			path := filepath.Join(t.TempDir(), "swaps.csv")
			if with(flag, "--swaps", path) != with(flag) {
				t.Errorf("%q %s prints something else when it saves its swaps", args, flag)
			}
			checkFile(t, path, saved)
		}
	}
}

func TestSavedSwapsOutlastABadLine(t *testing.T) {
	path := tempFile(t, "old")
	invoke(t, "a b x\n", "sweep", "-", "--swaps", path).expect(t, console.ExitFailure, "", "not a number")
	checkFile(t, path, "old")

	const first, rows = "add =a \"é,b\" 1 key=@k\n", "\ufeff" + export.SwapsHeader + "1,change,1,0,in,'=a,\"é,b\",'@k,1\n"
	for second, cause := range map[string]string{"del x y\n": "no such edge", `add x "y\r" 1`: "CSV cannot hold"} {
		if r := invoke(t, first+second, "run", "--swaps", path); r.status != console.ExitFailure || !strings.Contains(r.err, cause) {
			t.Errorf("got %+v, want %q", r, cause)
		}
		checkFile(t, path, rows)
	}
}

func TestSavedSwapsReplaceNoInput(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("graph", []byte("a b 1\n"), 0o600))
	must(t, os.WriteFile("ops", []byte("weight\n"), 0o600))
	for flags, message := range map[string]string{
		"--swaps ./graph":        "the GRAPH itself",
		"--swaps ops":            "the file of --ops",
		"--swaps f --report ./f": "are both",
		"--swaps .":              "not a regular file",
	} {
		invoke(t, "", strings.Fields("run graph --ops ops "+flags)...).expect(t, console.ExitUsage, "", message)
	}
	checkFailure(t, invoke(t, "", "sweep", "graph", "--swaps", "absent/f"), "", "absent/f: ", "")
	checkFile(t, "graph", "a b 1\n")
	checkFile(t, "ops", "weight\n")
}
