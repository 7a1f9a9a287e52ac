//go:build unix

package cli

import (
	"context"
	"encoding/csv"
	"encoding/xml"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/lab/fleet"
)

// beNode stands in for beMain, since a fleet passes no KMST_ variable on.
const beNode = "TEST_KMST_NODE"

func init() {
	if os.Getenv(beNode) != "" {
		os.Setenv(beMain, "1")
		os.Setenv("KMST_SPREAD_FROM", "1000") // The larger graphs of these tests then use every node.
	}
}

func TestScaleUsage(t *testing.T) {
	t.Setenv(beNode, "1")
	dir := filepath.Join(t.TempDir(), "results")
	for args, cause := range map[string]string{
		"--nodes 0":                   "from 1 to 128",
		"--nodes 1,,2":                `"" is not`,
		"--nodes auto":                `"auto" is not`,
		"--edges 1.5":                 "whole number",
		"--edges 0x10":                "whole number",
		"--edges 1e999":               "whole number",
		"--cluster-size 1":            "or auto",
		"--batch 0":                   "or auto",
		"--updates 2M":                "to 1,000,000",
		"--to -1":                     "before the start",
		"--limit 0s":                  "at least",
		"--shape ring":                "one of",
		"--vertices 10 --degree 3":    "together",
		"--vertices 10 --edges 40,46": "from 1 to 45 edges",
		"--degree 50 --edges 100":     "with --degree 50",
		"--cpu-limit 0.05":            "from 0.1 to",
		"--cpu-limit NaN":             "from 0.1 to",
		"--cpu-limit 1 --server " + closedPort(t): "--cpu-limit cannot be used with --server",
		"--graphs 0":                          "from 1 to 1,000",
		"--clients 0":                         "from 1 to 1,000",
		"--repeat 0":                          "from 1 to 100",
		"--graphs 100 --updates 1M":           "held in memory",
		"--patience 1s":                       "needs --server",
		"--nodes 2 --server " + closedPort(t): "cannot be used with --server",
	} {
		r := invoke(t, "", append([]string{"lab", "scale", "--output", dir}, strings.Fields(args)...)...)
		if r.status != console.ExitUsage || r.out != "" || !strings.Contains(r.err, cause) {
			t.Errorf("%s: got %+v, want status 2 and %q", args, r, cause)
		}
	}
	if _, err := os.Stat(dir); err == nil {
		t.Error("bad usage made the directory")
	}
}

func TestScaleSaysWhatIsWrongWithDocker(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("the rig needs Linux")
	}
	for cause, script := range map[string]string{
		"no docker command":     "",
		"cannot be reached":     "echo no socket >&2; exit 1",
		"cannot limit CPU time": "echo false []",
		"is rootless":           "echo true [name=rootless]",
	} {
		path := t.TempDir()
		if script != "" {
			must(t, os.WriteFile(filepath.Join(path, "docker"), []byte("#!/bin/sh\n"+script+"\n"), 0o700))
		}
		t.Setenv("PATH", path)
		r := invoke(t, "", "lab", "scale", "--cpu-limit", "0.2", "--output", filepath.Join(path, "results"))
		if r.status != console.ExitFailure || r.out != "" || !strings.Contains(r.err, "--cpu-limit needs Docker") || !strings.Contains(r.err, cause) {
			t.Errorf("got %+v, want status 1 and %q", r, cause)
		}
	}
}

// sheet is a CSV file's rows, by the names of their columns.
type sheet []map[string]string

func readSheet(t *testing.T, dir, name string) (s sheet) {
	t.Helper()
	rows, err := csv.NewReader(strings.NewReader(readFile(t, filepath.Join(dir, name)))).ReadAll()
	must(t, err)
	for _, row := range rows[1:] {
		s = append(s, map[string]string{})
		for i, column := range rows[0] {
			s[len(s)-1][column] = row[i]
		}
	}
	return s
}

func (s sheet) column(name string) string {
	var values []string
	for _, row := range s {
		values = append(values, row[name])
	}
	return strings.Join(values, ",")
}

func (s sheet) check(t *testing.T, want map[string]string) {
	t.Helper()
	for name, values := range want {
		if got := s.column(name); got != values {
			t.Errorf("%s is %s, want %s", name, got, values)
		}
	}
}

func (s sheet) checkPositive(t *testing.T, names ...string) {
	t.Helper()
	for _, row := range s {
		for _, name := range names {
			if x, err := strconv.ParseFloat(row[name], 64); err != nil || x <= 0 {
				t.Errorf("%s is %q in cell %s", name, row[name], row["cell"])
			}
		}
	}
}

func checkOnlyLogs(t *testing.T, dir string, want int) {
	t.Helper()
	left, err := filepath.Glob(filepath.Join(dir, "logs", "*", "*"))
	must(t, err)
	if len(left) != want || slices.ContainsFunc(left, func(path string) bool { return filepath.Ext(path) != ".log" }) {
		t.Errorf("got %q, want %d logs", left, want)
	}
}

func TestScaleOnLocalNodes(t *testing.T) {
	t.Setenv(beNode, "1")
	dir := t.TempDir()
	out := output(t, "", strings.Fields("lab scale --nodes 1,2 --edges 2k --updates 300 --calls 10 --limit 10m --json --output "+dir)...)
	var kinds []string
	for _, line := range lines(out) {
		kinds = append(kinds, decode[struct{ Type string }](t, line).Type)
	}
	if got := strings.Join(kinds, " "); got != "start cell node cell node node end" {
		t.Errorf("got the records %s", got)
	}

	embedded := lines(output(t, output(t, "", "gen", "random", "--edges", "2000"), "sweep", "-", "--to", "1", "--quiet", "--json"))
	swaps := *decode[record](t, embedded[len(embedded)-1]).Swaps
	cells, nodes := readSheet(t, dir, "cells.csv"), readSheet(t, dir, "nodes.csv")
	cells.check(t, map[string]string{
		"nodes": "1,2", "edges": "2000,2000", "t": "1,1", "swaps": fmt.Sprintf("%d,%[1]d", swaps), "updates": "300,300", "calls": "10,10",
		"weight": cells[0]["weight"] + "," + cells[0]["weight"], "cut": ",", "error": ",",
	})
	cells.checkPositive(t, "swaps_per_second", "updates_per_second", "p50_ms", "p99_ms", "messages_per_swap", "balance")
	cells[:1].check(t, map[string]string{"bytes_per_swap": "0", "network_messages_per_swap": "0", "balance": "1"})
	cells[1:].checkPositive(t, "bytes_per_swap", "network_messages_per_swap")
	nodes.check(t, map[string]string{"cell": "1,2,2"})
	nodes[:1].check(t, map[string]string{"role": "leader", "hosted_clusters": cells[0]["clusters"]})
	nodes[1:].checkPositive(t, "hosted_edges", "client_sent_bytes", "client_received_bytes",
		"actor_sent_bytes", "actor_received_bytes", "raft_sent_bytes", "raft_received_bytes", "actor_messages")
	if runtime.GOOS == "linux" {
		cells.checkPositive(t, "coordinator_share", "max_peak_bytes")
		nodes.checkPositive(t, "peak_bytes", "sweep_cluster_seconds")
	}

	plots, err := filepath.Glob(filepath.Join(dir, "*.svg"))
	must(t, err)
	for _, path := range plots {
		must(t, xml.Unmarshal([]byte(readFile(t, path)), new(struct{})))
	}
	if len(plots) != 14 {
		t.Errorf("got the plots %q", plots)
	}
	checkOnlyLogs(t, dir, 3)
}

func TestScaleWithSeveralGraphsClientsAndRuns(t *testing.T) {
	t.Setenv(beNode, "1")
	dir := t.TempDir()
	out := output(t, "", strings.Fields("lab scale --nodes 1 --edges 200 --graphs 2 --clients 4,1 --repeat 2 --updates 50 --calls 100 --limit 10m --output "+dir)...)
	if !strings.Contains(out, "CALLS x") || !strings.Contains(out, "median") {
		t.Errorf("got\n%s", out)
	}
	swaps := 0
	for _, seed := range []string{"1", "2"} {
		embedded := lines(output(t, output(t, "", "gen", "random", "--edges", "200", "--seed", seed), "sweep", "-", "--to", "1", "--quiet", "--json"))
		swaps += *decode[record](t, embedded[len(embedded)-1]).Swaps
	}
	cells := readSheet(t, dir, "cells.csv")
	cells.check(t, map[string]string{"cell": "1,2,1,2", "run": "1,1,2,2", "clients": "4,1,4,1"})
	for i := range cells {
		cells[i:i+1].check(t, map[string]string{
			"swaps": strconv.Itoa(swaps), "updates": "100", "calls": "100", "weight": cells[0]["weight"], "stored": "true", "sweep_speedup": "1",
		})
	}
	cells.checkPositive(t, "calls_per_second", "call_speedup")
	checkOnlyLogs(t, dir, 4)
}

func TestScaleOnADeployment(t *testing.T) {
	self, err := os.Executable()
	must(t, err)
	_, credential := keygen(t)
	f := fleet.New(fleet.Config{Binary: self, Dir: t.TempDir(), Env: []string{beMain + "=1"}, Flags: []string{"--secret-file", secretFile}, Credential: []byte(credential)})
	defer func() { must(t, f.Close()) }()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	must(t, f.Found(ctx, 1))
	_, err = f.Await(ctx, 1)
	must(t, err)
	kmst := func(stdin, args string) string {
		return output(t, stdin, strings.Fields(args+" --credential-file "+credentialFile+" --server "+f.Nodes[0].Address)...)
	}
	kmst("a b 1\nb c 2\n", "forest - --graph kept")
	stored := kmst("", "graphs --json")

	// Every phase outlasts the limit with its first call, which cannot take so many updates one at a time.
	out := kmst("", "lab scale --edges 2k --batch 1,2 --updates 40k --calls 1k --limit 1ms --output results")
	if !strings.Contains(out, "since the node's start") || !strings.Contains(out, "cut short") {
		t.Errorf("got\n%s", out)
	}
	cells := readSheet(t, "results", "cells.csv")
	cells.check(t, map[string]string{"nodes": "1,1", "batch": "1,2", "rebuilds": "0,0", "error": ","})
	cells.checkPositive(t, "swaps", "updates", "calls")
	if !strings.Contains(cells[0]["cut"], "updates calls") || cells[0]["updates"] == "40000" {
		t.Errorf("the limit did not end the phases of %v", cells[0])
	}
	readSheet(t, "results", "nodes.csv").check(t, map[string]string{"address": f.Nodes[0].Address + "," + f.Nodes[0].Address, "hosted_clusters": cells.column("clusters")})
	kmst("", "lab scale --edges 100 --graphs 2 --stored --updates 0 --calls 0 --output stored")
	readSheet(t, "stored", "cells.csv").check(t, map[string]string{"stored": "true", "update_seconds": "0", "calls_per_second": "", "error": ""})
	if now := kmst("", "graphs --json"); now != stored {
		t.Errorf("the graphs were %s and are %s", stored, now)
	}
}

func TestScaleGoesOnAfterAFailedCell(t *testing.T) {
	dir := t.TempDir()
	r := unreachable(t).invoke(t, "", "lab", "scale", "--edges", "10,20", "--output", dir)
	if r.status != console.ExitFailure || strings.Count(r.out, "FAILED") != 2 || !strings.Contains(r.err, "cell 2: no answer") || !strings.Contains(r.err, "2 of 2 cells failed") {
		t.Errorf("got %+v", r)
	}
	readSheet(t, dir, "cells.csv").check(t, map[string]string{"edges": "10,20", "nodes": ",", "swaps": ",", "cpu_seconds": ","})
}

func TestInterruptedScaleKeepsResultsAndLeavesNoNode(t *testing.T) {
	t.Setenv(beNode, "1")
	dir := t.TempDir()
	p := launch(t, strings.Fields("lab scale --nodes 1,2 --edges 100 --updates 0 --calls 0 --json --output "+dir)...)
	p.hear()
	var listening []string
	for deadline := time.Now().Add(time.Minute); listening == nil; time.Sleep(10 * time.Millisecond) {
		log, _ := os.ReadFile(filepath.Join(dir, "logs", "cell2", "node2.log")) // once it is there
		if listening = regexp.MustCompile(`listening.* address=(\S+)`).FindStringSubmatch(string(log)); time.Now().After(deadline) {
			t.Fatalf("the last node has not started: %s", log)
		}
	}
	p.must(p.command.Process.Signal(os.Interrupt))
	p.endsWith("exit status 130")
	if port, err := net.Listen("tcp", listening[1]); err != nil {
		t.Errorf("the node still has its port: %v", err)
	} else {
		port.Close()
	}
	readSheet(t, dir, "cells.csv").check(t, map[string]string{"nodes": "1", "error": "", "calls": "0", "p50_ms": ""})
	checkOnlyLogs(t, dir, 3)
}
