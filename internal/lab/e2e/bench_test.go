//go:build unix

package e2e

import (
	"bufio"
	"bytes"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/lab/fleet"
)

// bench is a million random edges in a file.
type bench struct {
	*testing.B
	graph string
}

func newBench(b *testing.B) bench {
	return bench{B: b, graph: bench{B: b}.save(bench{B: b}.kmst("gen", "random", "--edges", "1000000"))}
}

func (b bench) must(err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}

func (b bench) kmst(args ...string) []byte {
	command := program.Command(args...)
	command.Stderr = os.Stderr
	output, err := command.Output()
	b.must(err)
	return output
}

func (b bench) save(text []byte) string {
	path := filepath.Join(b.TempDir(), "file")
	b.must(os.WriteFile(path, text, 0o600))
	return path
}

func (b bench) found(nodes int) (f *fleet.Fleet, leader *fleet.Node, server string) {
	config := program
	config.Dir = b.TempDir()
	f = fleet.New(config)
	b.must(f.Found(b.Context(), nodes))
	leader, err := f.Await(b.Context(), nodes)
	b.must(err)
	return f, leader, "--server=" + strings.Join(f.Addresses(), ",")
}

// BenchmarkSweep runs the whole command, embedded and on three fresh nodes in turn.
func BenchmarkSweep(tb *testing.B) {
	b := newBench(tb)
	for name, flag := range map[string]string{"quiet": "--quiet", "records": "--json"} {
		tb.Run(name, func(tb *testing.B) {
			b := bench{tb, b.graph}
			var embedded, deployed time.Duration
			for b.Loop() {
				start := time.Now()
				want := b.kmst("sweep", b.graph, "--to", "1", flag)
				embedded += time.Since(start)
				f, _, server := b.found(3)
				start = time.Now()
				got := b.kmst("sweep", b.graph, "--to", "1", flag, server)
				deployed += time.Since(start)
				b.must(f.Close())
				if !bytes.Equal(got, want) {
					b.Fatal("the outputs differ")
				}
			}
			b.ReportMetric(embedded.Seconds()/float64(b.N), "embedded-s")
			b.ReportMetric(deployed.Seconds()/float64(b.N), "deployed-s")
			b.ReportMetric(deployed.Seconds()/embedded.Seconds(), "ratio")
		})
	}
}

// BenchmarkDurable streams 300,000 updates, each with a query, to a stored graph on three nodes.
// It then sends more, each once the last is committed.
func BenchmarkDurable(tb *testing.B) {
	const streamed, calls = 300_000, 2000
	b := newBench(tb)
	ops := b.save(b.kmst("gen", "updates", b.graph, "--count", strconv.Itoa(streamed), "--query"))
	var rates, medians []float64
	for b.Loop() {
		f, _, server := b.found(3)
		b.kmst("sweep", b.graph, "--to", "0", "--graph", "g", server)
		start := time.Now()
		b.kmst("run", "--ops", ops, "--quiet", "--graph", "g", server)
		rates = append(rates, streamed/time.Since(start).Seconds())
		medians = append(medians, median(b.takeTurns(f, calls)))
		b.must(f.Close())
	}
	b.ReportMetric(median(rates), "updates/s")
	b.ReportMetric(1000*median(medians), "p50-ms")
}

// takeTurns adds, reweighs and deletes random edges, and returns the seconds that each call took.
func (b bench) takeTurns(f *fleet.Fleet, calls int) (seconds []float64) {
	d, err := kmst.Connect(f.Addresses(), kmst.ConnectOptions{})
	b.must(err)
	defer d.Close()
	g, err := d.Open(b.Context(), "g", kmst.Options{})
	b.must(err)
	defer g.Close()
	for random := rand.New(rand.NewPCG(1, 1)); len(seconds) < calls; {
		e := kmst.Edge{U: strconv.Itoa(random.IntN(100_000)), V: strconv.Itoa(100_000 + random.IntN(100_000)), Key: "k", W: random.Float64()}
		reweighed := e
		reweighed.W = random.Float64()
		for _, op := range []kmst.Op{kmst.Add(e), kmst.Set(reweighed), kmst.Delete(e.Name())} {
			start := time.Now()
			_, err := g.Apply(b.Context(), op)
			b.must(err)
			seconds = append(seconds, time.Since(start).Seconds())
		}
	}
	return seconds
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }

// BenchmarkFailover kills a node in the middle of 20,000 updates with advancing
// time, and reports the longest wait for an answer.
func BenchmarkFailover(tb *testing.B) {
	b := newBench(tb)
	ops := b.kmst("gen", "updates", b.graph, "--count", "20000", "--step", "0.000001", "--query")
	want := b.kmst("run", b.graph, "--ops", b.save(ops), "--json")
	for _, role := range []string{"leader", "follower"} {
		tb.Run(role, func(tb *testing.B) {
			b := bench{tb, b.graph}
			var longest time.Duration
			for b.Loop() {
				f, victim, server := b.found(3)
				if role == "follower" {
					victim = f.Nodes[(slices.Index(f.Nodes, victim)+1)%3]
				}
				got, stall := b.converse(server, ops, func() { _ = victim.Kill() }) // a node that has ended by itself is as dead
				b.must(f.Close())
				if !bytes.Equal(got, want) {
					b.Fatal("the outputs differ")
				}
				longest = max(longest, stall)
			}
			b.ReportMetric(longest.Seconds(), "stall-s")
		})
	}
}

// converse sends operations in twenty pieces, and strikes while the tenth is under way.
func (b bench) converse(server string, ops []byte, strike func()) (output []byte, longest time.Duration) {
	command := program.Command("run", b.graph, "--json", "--graph", "g", server)
	command.Stderr = os.Stderr
	in, err := command.StdinPipe()
	b.must(err)
	out, err := command.StdoutPipe()
	b.must(err)
	b.must(command.Start())
	lines, reader := slices.Collect(bytes.Lines(ops)), bufio.NewReader(out)
	hear := func(kind string, count int) {
		for count > 0 {
			line, err := reader.ReadBytes('\n')
			b.must(err)
			if bytes.HasPrefix(line, []byte(`{"type":"`+kind+`"`)) {
				count--
			}
			output = append(output, line...)
		}
	}
	hear("start", 1)
	for i, piece := range slices.Collect(slices.Chunk(lines, len(lines)/20)) {
		text, start := bytes.Join(piece, nil), time.Now()
		go func() { _, _ = in.Write(text) }() // the answers show whether it came
		if i == 10 {
			time.Sleep(10 * time.Millisecond)
			strike()
		}
		hear("weight", bytes.Count(text, []byte("weight\n")))
		longest = max(longest, time.Since(start))
	}
	b.must(in.Close())
	rest, err := io.ReadAll(reader)
	b.must(err)
	b.must(command.Wait())
	return append(output, rest...), longest
}

// BenchmarkJoin starts three more nodes beside one, and waits until none has over 1.25 times its share.
func BenchmarkJoin(tb *testing.B) {
	b := newBench(tb)
	var longest time.Duration
	for b.Loop() {
		f, first, server := b.found(1)
		b.kmst("sweep", b.graph, "--to", "0", "--graph", "g", server)
		d, err := kmst.Connect(f.Addresses(), kmst.ConnectOptions{})
		b.must(err)
		start := time.Now()
		for range 3 {
			n, err := f.Add("--join", first.Address)
			b.must(err)
			b.must(n.Start(b.Context()))
		}
		for even := false; !even; time.Sleep(50 * time.Millisecond) {
			nodes, err := d.Status(b.Context())
			b.must(err)
			even = len(nodes) == 4 && !slices.ContainsFunc(nodes, func(n kmst.Node) bool { return n.Edges == 0 || n.Edges > 1_000_000/4*5/4 })
		}
		longest = max(longest, time.Since(start))
		b.must(d.Close())
		b.must(f.Close())
	}
	b.ReportMetric(longest.Seconds(), "balanced-s")
}
