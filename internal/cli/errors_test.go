package cli

import (
	"fmt"
	"maps"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/files/feed"
)

var overlong = strings.Repeat("x", 1<<20+1)

// checkFailure wants status 1, the given output, and one message with the given start and cause.
func checkFailure(t *testing.T, r result, out, place, cause string) {
	t.Helper()
	if r.status != console.ExitFailure || len(lines(r.err)) != 1 || !strings.HasPrefix(r.err, place) || !strings.Contains(r.err, cause) {
		t.Errorf("got status %d and %.300q, want 1 and %s…%s", r.status, r.err, place, cause)
	}
	if r.out != out {
		t.Errorf("got the output\n%swant\n%s", r.out, out)
	}
}

func TestBadOperation(t *testing.T) {
	const before, after = "add a b 1 1\n\n# a comment\nadd a b 2 key=k\nadvance 2\nweight\n", "\nadd b c 1\nforest\n"
	stopped := lines(output(t, before, "run", "--json"))
	answered, skipped := strings.Join(stopped[:len(stopped)-1], ""), output(t, before+after, "run", "--json")
	for _, c := range []struct{ line, cause string }{
		{"add a c NaN", `"NaN" is not a finite number`},
		{"set a b 1 1e999", "1e999"},
		{"add a c", "too few fields"},
		{`add a "c 1`, "quote"},
		{"insert a c 1", `unknown operation "insert"`},
		{"add b a 1", "edge already exists"},
		{"del a c", `no such edge: "a" "c"`},
		{"delvertex c", `no such vertex: "c"`},
		{"bottleneck a c", `no such vertex: "c"`},
		{"advance 1.5", "time cannot go back from 2 to 1.5"},
		{"vertex " + overlong, "longer than 1 MiB"},
	} {
		t.Run(fmt.Sprintf("%.16s", c.line), func(t *testing.T) {
			ops := before + c.line + after
			file := tempFile(t, ops)
			checkFailure(t, invoke(t, ops, "run", "--json"), answered, "stdin:7: ", c.cause)
			checkFailure(t, invoke(t, "", "run", "--json", "--ops", file), answered, file+":7: ", c.cause)
			checkFailure(t, invoke(t, ops, "run", "--json", "--keep-going"), skipped, "stdin:7: ", c.cause)
		})
	}
}

func TestBadGraph(t *testing.T) {
	for _, c := range []struct{ text, flags, line, cause string }{
		{"a b 1\nb c NaN\n", "", "2", "not a finite number"},
		{"a b 1\n\nc\n", "", "3", "only one field"},
		{"from,to,weight\na,b,1\nb,c\n", "", "3", `("weight"): missing`},
		{"from,to,weight\na,b,1\n", "--slope rate", "1", `no column is named "rate"`},
		{"a b 1\nb " + overlong + " 1\n", "", "2", "longer than 1 MiB"},
	} {
		file := tempFile(t, c.text)
		for _, command := range []string{"forest", "sweep", "run", "gen updates"} {
			checkFailure(t, invoke(t, "", append(strings.Fields(command+" "+c.flags), file)...), "", file+":"+c.line+": ", c.cause)
		}
	}
}

func TestUnreadableFile(t *testing.T) {
	for path, cause := range map[string]string{"testdata/absent": "", "testdata": "is a directory"} {
		checkFailure(t, invoke(t, "", "sweep", path), "", path+": ", cause)
		checkFailure(t, invoke(t, "", "run", "--ops", path), "", path+": ", cause)
	}
}

// Refusals, some in a row, and a line that does not parse lie across the chunks of a batch.
func TestKeepGoingKeepsLineNumbers(t *testing.T) {
	faults := map[int]string{1: "del x y", 2: "del x y", feed.ChunkOps: "advance -1", 3000: "delvertex x", 5000: "nonsense", 5001: "del x y"}
	var bad, good strings.Builder
	for line := 1; line <= 3*feed.ChunkOps; line++ {
		op := ""
		if faults[line] == "" {
			op = fmt.Sprintf("add %d %d 1", line-1, line)
		}
		fmt.Fprintln(&bad, op+faults[line])
		fmt.Fprintln(&good, op)
	}
	file, places := tempFile(t, bad.String()), slices.Sorted(maps.Keys(faults))
	r := invoke(t, "", "run", "--json", "--keep-going", "--ops", file)
	checkRecords(t, r.out, output(t, good.String(), "run", "--json"))
	messages := lines(r.err)
	if r.status != console.ExitFailure || len(messages) != len(places) {
		t.Fatalf("got status %d and %d messages, want 1 and %d", r.status, len(messages), len(places))
	}
	for i, message := range messages {
		if !strings.HasPrefix(message, fmt.Sprintf("%s:%d: ", file, places[i])) {
			t.Errorf("got %q, want it at line %d", message, places[i])
		}
	}
}

// Memory stands in for time: each retry of the whole rest of a batch would copy it.
func TestKeepGoingIsLinear(t *testing.T) {
	allocated := func(refusals int) uint64 {
		file := tempFile(t, strings.Repeat("del x y\n", refusals))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		if got := len(lines(invoke(t, "", "run", "--keep-going", "--ops", file).err)); got != refusals {
			t.Fatalf("got %d messages, want %d", got, refusals)
		}
		runtime.ReadMemStats(&after)
		return after.TotalAlloc - before.TotalAlloc
	}
	if few, many := allocated(500), allocated(5000); many > 30*few {
		t.Errorf("ten times the refusals took %d bytes, up from %d", many, few)
	}
}

// The graph g does not exist: usage is checked before any file is read.
func TestUsageErrors(t *testing.T) {
	for args, cause := range map[string]string{
		"swep g":                                 "unknown command",
		"sweep":                                  "needs a GRAPH",
		"sweep ":                                 "empty argument",
		"run ":                                   "empty argument",
		"run --ops=":                             "empty argument",
		"forest g h":                             `unexpected argument "h"`,
		"forest g --to 1":                        "unknown flag",
		"forest g --at inf":                      "not a finite number",
		"sweep g --to nan":                       "not a finite number",
		"sweep g --to":                           "needs an argument",
		"sweep g --from 2 --to 1":                "before --from",
		"sweep g --cluster-size 1":               "at least 2",
		"sweep g --batch 0":                      "at least 1",
		"sweep g --batch many":                   "whole number",
		"sweep g --slope a --end-weight b":       "not both",
		"run -":                                  "both come from standard input",
		"run --weight cost":                      "no GRAPH",
		"sweep g --engine kruskal":               "needs the default engine, clusters",
		"run --engine sqrt --cluster-size 4":     "needs the default engine, clusters",
		"run --engine sqrt --server h:1":         "only the default engine, clusters",
		"run --engine prim":                      "must be one of clusters",
		"run --roots log":                        "needs --engine pipeline",
		"whatif -":                               "cannot both come from standard input",
		"gen radios --query":                     "needs --moves",
		"lab":                                    "needs an experiment",
		"lab chaos --faults flood":               `--faults has "flood"`,
		"lab chaos --nodes 65":                   "at most 64 nodes",
		"lab chaos --duration 1s":                "at least 5s",
		"gen":                                    "needs a shape",
		"gen ring":                               `no shape "ring"`,
		"gen dense --vertices 3 --edges 4":       "from 1 to 3 edges",
		"gen updates":                            "needs a GRAPH",
		"gen updates g --count -1":               "at least 0",
		"gen updates g --slope a --end-weight b": "not both",
		"gen updates - --step -1":                "not negative",
		"node":                                   "needs --data",
		"node d":                                 "unexpected argument",
		"node --listen 7460":                     "is not HOST:PORT",
		"node --join a":                          "is not HOST:PORT",
		"node --expect 0":                        "at least 1",
		"node --voters 4":                        "one of 3, 5",
		"node --history lots":                    "a size such as",
		"node --log-level loud":                  "one of debug,",
		"node --log-format xml":                  "one of text, json",
		"help nope":                              `unknown command "nope"`,
		"--json":                                 "unknown flag",
		"forest --server 127.0.0.1:1":            "needs a GRAPH",
		"forest --graph a":                       "needs a GRAPH, or --server and --graph",
		"forest g --graph a":                     "--graph needs --server",
		"run --graph a":                          "--graph needs --server",
		"sweep g --credential-file c":            "--credential-file needs --server",
		"sweep g --patience 1s":                  "--patience needs --server",
		"sweep g --server localhost":             `"localhost" is not HOST:PORT`,
		"sweep g --server http://localhost:1":    "is not HOST:PORT",
		"sweep g --server 127.0.0.1:1,,127.0.0.1:2":             `"" is not HOST:PORT`,
		"sweep g --server 127.0.0.1:65536":                      "is not HOST:PORT",
		"sweep g --server 127.0.0.1:1 --graph=":                 "it is empty",
		"sweep g --server 127.0.0.1:1 --graph a/b":              "letters, digits",
		"sweep --server 127.0.0.1:1 --graph a --batch 2":        "--batch was fixed",
		"run --server 127.0.0.1:1 --graph a --cluster-size 2":   "--cluster-size was fixed",
		"forest --server 127.0.0.1:1 --graph a --weight w":      "no GRAPH",
		"sweep --server 127.0.0.1:1 --graph a --from 0 --to -1": "before --from",
		"status now":                           `unexpected argument "now"`,
		"status --patience 10":                 "such as 500ms",
		"status --patience 0s":                 "such as 500ms",
		"status --patience 31m":                "at most 30m",
		"drop":                                 "needs a graph's NAME",
		"drop a/b":                             "letters, digits",
		"watch":                                "needs a graph's NAME",
		"watch a/b":                            "letters, digits",
		"watch a --graph b":                    "not both",
		"watch a --from 0":                     "at least 1",
		"backup a --output b":                  "not both",
		"restore":                              "needs a FILE",
		"backup --graph=":                      "a name is empty",
		"backup --graph a,,b":                  "a name is empty",
		"restore f --graph a/b":                "letters, digits",
		"restore f --as a,b":                   "letters, digits",
		"restore f --graph a --graph b --as c": "--as names one graph",
		"remove":                               "HOST:PORT",
		"remove somewhere":                     "is not HOST:PORT",
		"keygen --secret-file k --credential-file ./k": "a file each",
	} {
		r := invoke(t, "a b 1\n", strings.Split(args, " ")...)
		if r.status != console.ExitUsage || r.out != "" || !strings.Contains(r.err, cause) || !strings.HasSuffix(r.err, "--help' for usage.\n") {
			t.Errorf("kmst %s: got %+v, want status 2 and %q", args, r, cause)
		}
	}
}

func TestHelpIsNoError(t *testing.T) {
	commands := []string{"", "gen updates"}
	for _, command := range rootCommand(console.Console{}).Commands() {
		commands = append(commands, command.Name())
	}
	for _, command := range commands {
		for _, args := range []string{command + " --help", "help " + command} {
			if help := output(t, "", strings.Fields(args)...); !strings.Contains(help, "Usage:\n  kmst "+command) {
				t.Errorf("kmst %s gave\n%s", args, help)
			}
		}
	}
}
