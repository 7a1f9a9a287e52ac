package e2e

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// cost is what a whole process takes.
type cost struct{ seconds, megabytes float64 }

// A virtual machine may keep freed memory at hand for a few seconds. Without
// a rest, a command's time would depend on how much the one before it used.
const rest = 3 * time.Second

// sideBySide runs the commands in turn, and returns the median cost of each. The first word is a program, or "kmst".
func (b bench) sideBySide(commands ...[]string) []cost {
	seconds, megabytes := make([][]float64, len(commands)), make([][]float64, len(commands))
	for b.Loop() {
		for i, words := range commands {
			time.Sleep(rest)
			start := time.Now()
			state := b.runInto(os.DevNull, words...)
			seconds[i] = append(seconds[i], time.Since(start).Seconds())
			megabytes[i] = append(megabytes[i], float64(state.SysUsage().(*syscall.Rusage).Maxrss)*1024/1e6)
		}
	}
	costs := make([]cost, len(commands))
	for i := range costs {
		costs[i] = cost{median(seconds[i]), median(megabytes[i])}
	}
	b.ReportMetric(0, "ns/op")
	return costs
}

// runInto keeps output out of this process, whose own peak of memory a child inherits.
func (b bench) runInto(path string, words ...string) *os.ProcessState {
	command := exec.Command(words[0], words[1:]...)
	if words[0] == "kmst" {
		command = program.Command(words[1:]...)
	}
	file, err := os.Create(path)
	b.must(err)
	defer file.Close()
	var said strings.Builder
	command.Stdout, command.Stderr = file, &said
	if err := command.Run(); err != nil {
		b.Fatalf("%v failed: %v: %s", words, err, &said)
	}
	return command.ProcessState
}

// output returns the path of a file with a command's output.
func (b bench) output(words ...string) string {
	path := b.save(nil)
	b.runInto(path, words...)
	return path
}

// rewrite returns the path of a file with what write makes of each line.
func (b bench) rewrite(path string, write func(line string) string) string {
	in, err := os.Open(path)
	b.must(err)
	defer in.Close()
	out, err := os.Create(b.save(nil))
	b.must(err)
	scanner, writer := bufio.NewScanner(in), bufio.NewWriter(out)
	for scanner.Scan() {
		fmt.Fprintln(writer, write(scanner.Text()))
	}
	b.must(errors.Join(scanner.Err(), writer.Flush(), out.Close()))
	return out.Name()
}

func sweepOf(graph, to string, flags ...string) []string {
	return append([]string{"kmst", "sweep", graph, "--to", to, "--quiet"}, flags...)
}

func runOf(graph, ops string, flags ...string) []string {
	return append([]string{"kmst", "run", graph, "--ops", ops, "--quiet"}, flags...)
}

// BenchmarkCliffs compares awkward graphs of a million edges with the sweep of a random one.
func BenchmarkCliffs(tb *testing.B) {
	b := bench{B: tb}
	generic := b.output("kmst", "gen", "random", "--edges", "1000000")
	reweighed := func(change func(w, slope float64) (float64, float64)) []string {
		return sweepOf(b.rewrite(generic, func(line string) string {
			var u, v string
			var w, slope float64
			_, err := fmt.Sscan(line, &u, &v, &w, &slope)
			b.must(err)
			w, slope = change(w, slope)
			return fmt.Sprint(u, " ", v, " ", w, slope)
		}), "1")
	}
	names := []string{"ties", "parallel", "crowd", "hub"}
	costs := b.sideBySide(
		reweighed(func(w, slope float64) (float64, float64) {
			return math.Floor(10 * w), math.Floor(10*(w+slope)) - math.Floor(10*w)
		}),
		reweighed(func(w, _ float64) (float64, float64) { return w, 0.5 }),
		// The swaps of all time, nearly all within a millionth of t = 0.5.
		reweighed(func(w, slope float64) (float64, float64) { return w - 0.5e9*slope, 1e9 * slope }),
		sweepOf(b.output("kmst", "gen", "hub", "--edges", "1000000"), "1"),
		sweepOf(generic, "1"),
	)
	base := costs[len(names)].seconds
	b.ReportMetric(base, "generic-s")
	for i, name := range names {
		b.ReportMetric(costs[i].seconds/base, name+"-ratio")
	}
}

// BenchmarkPeak sweeps ten million random edges to t = 0.2.
func BenchmarkPeak(tb *testing.B) {
	const edges = 10_000_000
	b := bench{B: tb}
	got := b.sideBySide(sweepOf(b.output("kmst", "gen", "random", "--edges", strconv.Itoa(edges)), "0.2"))[0]
	b.ReportMetric(got.seconds, "s")
	b.ReportMetric(got.megabytes*1e6/edges, "bytes/edge")
}

// publicData returns the path of a data set that is kept beside the checkout, or skips.
func (b bench) publicData(name string) string {
	path := filepath.Join("../../../../shared/data", name)
	if _, err := os.Stat(path); err != nil {
		b.Skipf("there is no %s", path)
	}
	return path
}

// BenchmarkDigg follows a public stream with a query after each update. The pipeline takes
// minutes, so it runs once. No part can stand for the whole, as its cost grows with the graph.
func BenchmarkDigg(tb *testing.B) {
	b := bench{B: tb}
	follow := []string{"kmst", "run", "--ops", b.publicData("munmun_digg.undo.0.1.seq"), "--random-weights", "1", "--query", "--quiet"}
	ours := b.sideBySide(follow)[0].seconds
	start := time.Now()
	b.runInto(os.DevNull, append(follow, "--engine", "pipeline")...)
	theirs := time.Since(start).Seconds()
	b.ReportMetric(ours, "kmst-s")
	b.ReportMetric(theirs, "pipeline-s")
	b.ReportMetric(theirs/ours, "ratio")
}
