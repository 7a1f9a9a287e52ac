// Command yardstick runs the baselines that kmst is timed against, and writes the graphs and
// updates that they are timed on. docs/performance.md has the results.
//
// The baselines are the quickest simple methods known to us: one thread, plain float64, no
// actors and no durability. They assume that vertices are named 0, 1, …, that no pair has two
// edges, and that no weights tie. They share no code with kmst, and are a program of their own,
// so that a change to kmst moves neither their time nor their memory.
package main

import (
	"bufio"
	"fmt"
	"io"
	"log"
	"os"
	"time"
)

const usage = `usage:
  yardstick graph random|grid|chain N M SEED   write a graph of N vertices and M edges: u v w slope
  yardstick ops GRAPH COUNT SEED [STEP]        write updates, each followed by a weight query;
                                               with STEP, time also advances by STEP per update
  yardstick kruskal GRAPH                      one recomputation at t=0
  yardstick walk GRAPH T1                      sweep 0..T1: lazy certificates, tree paths walked
  yardstick window GRAPH T1                    sweep 0..T1: recursive window reduction
  yardstick update GRAPH OPS                   one update at a time at t=0: paths walked, smaller side searched`

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 {
		log.Fatal(usage)
	}
	out := bufio.NewWriter(os.Stdout)
	run(out, os.Args[1], os.Args[2:])
	if err := out.Flush(); err != nil {
		log.Fatal(err)
	}
}

// run carries out one line of the usage. Bad arguments or input end the process.
func run(out io.Writer, verb string, args []string) {
	switch {
	case verb == "graph" && len(args) == 4:
		writeGraph(out, args[0], int(number(args[1])), int(number(args[2])), uint64(number(args[3])))
	case verb == "ops" && (len(args) == 3 || len(args) == 4):
		step := 0.0
		if len(args) == 4 {
			step = number(args[3])
		}
		_, edges := readGraph(args[0])
		writeOps(out, edges, int(number(args[1])), uint64(number(args[2])), step)
	case verb == "kruskal" && len(args) == 1:
		timeKruskal(out, args[0])
	case verb == "walk" && len(args) == 2:
		timeSweep(out, args[0], number(args[1]), walkSweep)
	case verb == "window" && len(args) == 2:
		timeSweep(out, args[0], number(args[1]), func(n int, edges []edge, inTree []bool, t1 float64) int {
			return windowSweep(n, edges, inTree, 0, t1)
		})
	case verb == "update" && len(args) == 2:
		timeUpdates(out, args[0], args[1])
	default:
		log.Fatal(usage)
	}
}

func timeKruskal(out io.Writer, graph string) {
	n, edges := readGraph(graph)
	start := time.Now()
	inTree := kruskal(n, edges, 0)
	report(out, "edges", len(edges), weigh(edges, inTree, 0), start)
}

func timeSweep(out io.Writer, graph string, t1 float64, sweep func(n int, edges []edge, inTree []bool, t1 float64) int) {
	n, edges := readGraph(graph)
	start := time.Now()
	inTree := kruskal(n, edges, 0)
	swaps := sweep(n, edges, inTree, t1)
	report(out, "swaps", swaps, weigh(edges, inTree, t1), start)
}

func timeUpdates(out io.Writer, graph, ops string) {
	d := newDynamic(readGraph(graph))
	start := time.Now()
	updates := 0
	eachLine(ops, func(fields []string) {
		switch {
		case fields[0] == "add":
			d.add(parseEdge(fields[1:]))
		case fields[0] == "del" && len(fields) == 3:
			d.remove(int32(number(fields[1])), int32(number(fields[2])))
		case fields[0] == "set":
			e := parseEdge(fields[1:])
			d.remove(e.u, e.v)
			d.add(e)
		case fields[0] == "weight":
			return // the total is always at hand
		default:
			log.Fatalf("update cannot apply %q", fields)
		}
		updates++
	})
	report(out, "updates", updates, d.weight, start)
}

// report prints a line of JSON: a count of what was done, the last forest's weight, and the seconds since start.
func report(out io.Writer, what string, count int, weight float64, start time.Time) {
	fmt.Fprintf(out, "{%q:%d,\"weight\":%v,\"seconds\":%.4f}\n", what, count, weight, time.Since(start).Seconds())
}
