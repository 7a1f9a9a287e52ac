package main

import (
	"bufio"
	"log"
	"os"
	"strconv"
	"strings"
)

// edge weighs w + slope*t.
type edge struct {
	u, v     int32
	w, slope float64
}

func (e *edge) at(t float64) float64 { return e.w + e.slope*t }

// other returns the end of e that is not the given one.
func (e *edge) other(end int32) int32 { return e.u ^ e.v ^ end }

// readGraph returns the edges of a file, whose vertices are all below n.
func readGraph(path string) (n int, edges []edge) {
	eachLine(path, func(fields []string) {
		e := parseEdge(fields)
		n = max(n, int(e.u)+1, int(e.v)+1)
		edges = append(edges, e)
	})
	return n, edges
}

func parseEdge(fields []string) edge {
	if len(fields) != 4 {
		log.Fatalf("an edge is u v w slope, not %q", fields)
	}
	return edge{int32(number(fields[0])), int32(number(fields[1])), number(fields[2]), number(fields[3])}
}

// eachLine passes on the fields of each line that has any.
func eachLine(path string, use func(fields []string)) {
	file, err := os.Open(path)
	if err != nil {
		log.Fatal(err)
	}
	lines := bufio.NewScanner(file)
	for lines.Scan() {
		if fields := strings.Fields(lines.Text()); len(fields) > 0 {
			use(fields)
		}
	}
	file.Close()
	if err := lines.Err(); err != nil {
		log.Fatal(err)
	}
}

func number(s string) float64 {
	x, err := strconv.ParseFloat(s, 64)
	if err != nil {
		log.Fatal(err)
	}
	return x
}
