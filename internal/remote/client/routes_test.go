package client

import (
	"errors"
	"fmt"
	"maps"
	"testing"
	"time"

	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// listOf is the answer of the node self. Each letter is a node of one processor, which so has two places.
func listOf(self, nodes string) *wire.SolversResponse {
	list := &wire.SolversResponse{Self: self}
	for _, id := range nodes {
		list.Nodes = append(list.Nodes, &wire.Solver{Id: string(id), Address: string(id) + ":1", Processors: 1})
	}
	return list
}

func routesOf(lists ...*wire.SolversResponse) *routes {
	r := &routes{entries: make([]entry, len(lists))}
	for i, list := range lists {
		r.learn(i, list)
	}
	return r
}

// fill takes every place, and counts the jobs by node and entry.
func fill(r *routes, now time.Time) map[string]int {
	jobs := map[string]int{}
	for {
		way, err := r.take(nil, now)
		if err != nil {
			return jobs
		}
		jobs[fmt.Sprint(way.node.id, way.entry)]++
	}
}

func TestJobsGoStraightOrShareTheRelays(t *testing.T) {
	larger := listOf("a", "ab")
	larger.Nodes[1].Processors = 4
	for name, c := range map[string]struct {
		routes *routes
		want   map[string]int
	}{
		"every node is a server":          {routesOf(listOf("a", "ab"), listOf("b", "ab")), map[string]int{"a0": 2, "b1": 2}},
		"two servers share the others":    {routesOf(listOf("a", "abc"), listOf("b", "abc")), map[string]int{"a0": 2, "b1": 2, "c0": 1, "c1": 1}},
		"a server is down":                {routesOf(nil, listOf("b", "ab")), map[string]int{"a1": 2, "b1": 2}},
		"a server drains":                 {routesOf(listOf("a", "b")), map[string]int{"b0": 2}},
		"one server alone sees a node":    {routesOf(listOf("a", "a"), listOf("b", "bc")), map[string]int{"a0": 2, "b1": 2, "c1": 2}},
		"an older server is avoided":      {routesOf(listOf("", "ab"), listOf("a", "ab")), map[string]int{"a1": 2, "b1": 2}},
		"an older server is the only one": {routesOf(listOf("", "ab")), map[string]int{"a0": 2, "b0": 2}},
		"a node has more processors":      {routesOf(larger), map[string]int{"a0": 2, "b0": 5}},
	} {
		width, total := c.routes.width(), 0
		got := fill(c.routes, time.Time{})
		for _, jobs := range got {
			total += jobs
		}
		if !maps.Equal(got, c.want) || width != total {
			t.Errorf("%s: got %v and a width of %d, want %v", name, got, width, c.want)
		}
	}
}

func TestFailedNodeIsShunnedUnlessItIsTheLast(t *testing.T) {
	r, start := routesOf(listOf("a", "ab")), time.Unix(0, 0)
	a, b := r.nodes[0], r.nodes[1]
	a.failed(start)
	a.failed(start) // This job was under way with the first.
	if got := fill(r, start); !maps.Equal(got, map[string]int{"b0": 2}) {
		t.Errorf("with one node shunned, the jobs are %v", got)
	}
	way, err := r.take([]*solverNode{b}, start)
	if err != nil || way.node != a {
		t.Fatalf("a job that has tried the other node gets %+v and %v", way, err)
	}
	r.giveBack(way)
	if _, err := r.take(r.nodes, start); !errors.Is(err, errTriedAll) {
		t.Errorf("a job that has tried both gets %v", err)
	}

	again := start.Add(firstShun + 1)
	a.failed(again)
	if got := fill(r, again.Add(2*firstShun-1)); len(got) != 0 {
		t.Errorf("the second failure has not doubled the time: %v", got)
	}
	if got := fill(r, again.Add(2*firstShun)); got["a0"] != 2 {
		t.Errorf("once the time is up, the jobs are %v", got)
	}
}

func TestIdleNodesTakeTurns(t *testing.T) {
	r, order := routesOf(listOf("a", "abc")), ""
	for range 5 {
		way, err := r.take(nil, time.Time{})
		if err != nil {
			t.Fatal(err)
		}
		r.giveBack(way)
		order += way.node.id
	}
	if order != "abcab" {
		t.Errorf("the jobs went to %s", order)
	}
}
