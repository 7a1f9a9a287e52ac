package main

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"github.com/kinetic-mst/kmst"
)

// The graphs have several times leafEdges, so that windowSweep recurses.
var shapes = [][]string{{"random", "1500", "6000", "1"}, {"grid", "3000", "0", "2"}, {"chain", "1500", "6000", "3"}}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func output(verb string, args ...string) []byte {
	var out bytes.Buffer
	run(&out, verb, args)
	return out.Bytes()
}

func save(t *testing.T, text []byte) (path string) {
	path = filepath.Join(t.TempDir(), "file")
	must(t, os.WriteFile(path, text, 0o600))
	return path
}

// result is what a baseline prints.
type result struct {
	Swaps, Updates int
	Weight         float64
}

// check runs a baseline. Its total is a running sum of plain floats, so only nine digits of it must agree.
func check(t *testing.T, want result, verb string, args ...string) {
	t.Helper()
	var got result
	must(t, json.Unmarshal(output(verb, args...), &got))
	if got.Swaps != want.Swaps || got.Updates != want.Updates || math.Abs(got.Weight-want.Weight) > 1e-9*want.Weight {
		t.Errorf("%s gives %+v, and kmst %+v", verb, got, want)
	}
}

func named(e edge) kmst.Edge {
	return kmst.Edge{U: strconv.Itoa(int(e.u)), V: strconv.Itoa(int(e.v)), W: e.w, Slope: e.slope}
}

func open(t *testing.T, graph string) *kmst.Graph {
	var edges []kmst.Edge
	eachLine(graph, func(fields []string) { edges = append(edges, named(parseEdge(fields))) })
	g, err := kmst.Open(t.Context(), kmst.FromEdges(slices.Values(edges)), kmst.Options{})
	must(t, err)
	t.Cleanup(func() { g.Close() })
	return g
}

func weight(t *testing.T, g *kmst.Graph) float64 {
	summary, err := g.Summary(t.Context())
	must(t, err)
	return summary.Weight
}

func TestSweepsAgreeWithKmst(t *testing.T) {
	for _, shape := range shapes {
		t.Run(shape[0], func(t *testing.T) {
			graph := save(t, output("graph", shape...))
			g := open(t, graph)
			check(t, result{Weight: weight(t, g)}, "kruskal", graph)

			swaps := 0
			for swap, err := range g.Advance(t.Context(), 1) {
				must(t, err)
				swaps += len(swap.In)
			}
			if swaps == 0 {
				t.Fatal("the graph has no swaps to compare")
			}
			want := result{Swaps: swaps, Weight: weight(t, g)}
			check(t, want, "walk", graph, "1")
			check(t, want, "window", graph, "1")
		})
	}
}

func TestUpdatesAgreeWithKmst(t *testing.T) {
	const updates = 3000
	for _, shape := range shapes {
		t.Run(shape[0], func(t *testing.T) {
			graph := save(t, output("graph", shape...))
			stream := save(t, output("ops", graph, strconv.Itoa(updates), "1"))
			var ops []kmst.Op
			eachLine(stream, func(fields []string) {
				switch fields[0] {
				case "add":
					ops = append(ops, kmst.Add(named(parseEdge(fields[1:]))))
				case "set":
					ops = append(ops, kmst.Set(named(parseEdge(fields[1:]))))
				case "del":
					ops = append(ops, kmst.Delete(kmst.Edge{U: fields[1], V: fields[2]}.Name()))
				}
			})
			g := open(t, graph)
			_, err := g.Apply(t.Context(), ops...)
			must(t, err)
			check(t, result{Updates: updates, Weight: weight(t, g)}, "update", graph, stream)
		})
	}
}

// The published figures belong to particular graphs and updates, so a seed must keep its meaning.
func TestSeedsKeepTheirFiles(t *testing.T) {
	digests := map[string]string{"random": "c7c267c6edce7dff", "grid": "d700b5a36511a7d5", "chain": "cd7a6ba6ea5452c6"}
	for _, shape := range shapes {
		graph := output("graph", shape...)
		ops := output("ops", save(t, graph), "1000", "1", "0.001")
		if got := fmt.Sprintf("%.8x", sha256.Sum256(slices.Concat(graph, ops))); got != digests[shape[0]] {
			t.Errorf("the %s graph and its updates have the digest %s, want %s", shape[0], got, digests[shape[0]])
		}
	}
}
