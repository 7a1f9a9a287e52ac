package partition_test

import (
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"google.golang.org/protobuf/proto"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/partition"
	"github.com/kinetic-mst/kmst/messages"
)

// follower knows the clusters only from the plans, as their actors do.
type follower map[int32]*messages.Build

func (f follower) follow(plan partition.Plan, built []partition.Built) error {
	idle := map[int32]bool{}
	for _, id := range plan.Dissolved {
		if f[id] == nil {
			return fmt.Errorf("cluster %d is dissolved but does not exist", id)
		}
		delete(f, id)
		idle[id] = true
	}
	for _, b := range built {
		if f[b.Cluster] != nil {
			return fmt.Errorf("cluster %d is built but still stands", b.Cluster)
		}
		if size := int32(len(b.Order.Subtree.U)) + b.Order.Ends; size > plan.Largest {
			return fmt.Errorf("cluster %d has size %d, but the largest is given as %d", b.Cluster, size, plan.Largest)
		}
		f[b.Cluster] = b.Order
		delete(idle, b.Cluster)
	}
	if want := slices.Sorted(maps.Keys(idle)); !slices.Equal(slices.Sorted(slices.Values(plan.Retired)), want) {
		return fmt.Errorf("clusters %v are retired, want %v", plan.Retired, want)
	}
	return nil
}

// checkClusters compares the clusters with the plans so far, and with the driver's edges.
func (d *driver) checkClusters(planned follower) error {
	if d.Count() != len(planned) {
		return fmt.Errorf("%d clusters, but %d planned", d.Count(), len(planned))
	}
	ends := map[int32]int32{}
	for _, e := range d.edges {
		for _, site := range e.sites {
			if !e.linked {
				ends[d.ClusterOf(site)]++
			}
		}
	}
	for id, want := range planned {
		got := d.Describe(id)
		if !proto.Equal(got.Subtree, want.Subtree) || !slices.Equal(got.Ports, want.Ports) || got.Ends != ends[id] {
			return fmt.Errorf("cluster %d is %v, want %v with %d ends", id, got, want, ends[id])
		}
	}
	return nil
}

// checkEdges verifies that each edge has kept its sites, and is in the tree just if it was linked.
func (d *driver) checkEdges() error {
	got, want := map[exact.Line][2]int32{}, map[exact.Line][2]int32{}
	for _, e := range d.Edges() {
		got[e.Line] = [2]int32{min(e.U, e.V), max(e.U, e.V)}
	}
	for _, e := range d.edges {
		u, v := e.ends[0], e.ends[1]
		if e.sites != [2]int32{d.Site(u, e.ID), d.Site(v, e.ID)} || e.ends != [2]int32{d.Vertex(e.sites[0]), d.Vertex(e.sites[1])} {
			return fmt.Errorf("edge %+v has lost a site", *e)
		}
		if _, _, linked := d.Linked(e.ID); linked != e.linked {
			return fmt.Errorf("Linked is %v for edge %+v", linked, *e)
		}
		if e.linked {
			want[e.Line] = [2]int32{min(u, v), max(u, v)}
		}
	}
	if !maps.Equal(got, want) {
		return fmt.Errorf("the tree edges are %v, want %v", got, want)
	}
	return nil
}

func (d *driver) rebalance(planned follower, size int32) error {
	plan, built := d.Rebalance(size)
	d.Weigh(built)
	return planned.follow(plan, built)
}

func TestRandomEdits(t *testing.T) { followRandomEdits(t, (*driver).rebalance) }

// followRandomEdits makes a graph grow, shrink, and at last lose all its edges at once.
func followRandomEdits(t *testing.T, rebalance func(d *driver, planned follower, size int32) error) {
	const rounds = 60
	sizes := []int32{2, 3, 4, 5, 8, 16, 50}
	for seed := range uint64(70) {
		size := sizes[seed%uint64(len(sizes))]
		capacity := []int32{1, max(size/2-1, 1), size - 1}[seed%3]
		d, planned := newDriver(seed, int(capacity)), follower{}
		vertices := 2 + d.r.Int32N(80)
		vertex := func() int32 { return d.r.Int32N(1 + d.r.Int32N(vertices)) } // low numbers are hubs
		for round := range rounds + 1 {
			for range 1 << d.r.IntN(6) {
				d.edit(vertex, round < rounds*2/3)
			}
			for round == rounds && len(d.edges) > 0 {
				d.drop(d.r.IntN(len(d.edges)))
			}
			if d.r.IntN(30) == 0 {
				size = capacity + 1 + d.r.Int32N(2*size)
				d.Dissolve()
			}
			d.mend()
			if err := errors.Join(rebalance(d, planned, size), d.Check(size), d.checkEdges(), d.checkClusters(planned)); err != nil {
				t.Fatalf("seed %d, round %d, size %d: %v", seed, round, size, err)
			}
			d.survey()
			if err := d.checkSplit(); err != nil {
				t.Fatalf("seed %d, round %d: %v", seed, round, err)
			}
		}
		if len(d.nodes) != 1 {
			t.Fatalf("seed %d: nodes %v are left, want only the root", seed, d.nodes)
		}
	}
}

// checkSplit compares Split with the parts that the driver finds without some of its links.
func (d *driver) checkSplit() error {
	var without []uint64
	for _, e := range d.edges {
		if e.linked && e.ID%3 == 0 {
			without = append(without, e.ID)
		}
	}
	want := d.components(without...)
	for _, gap := range d.gaps {
		want.Join(gap.a, gap.b)
	}
	got, first := make([]int32, d.Nodes()), map[int32]int32{}
	d.Split(without, got)
	for _, n := range d.nodes {
		if _, seen := first[got[n]]; !seen {
			first[got[n]] = n
		}
		if got[n] < 0 || int(got[n]) > len(without) || want.Find(n) != want.Find(first[got[n]]) {
			return fmt.Errorf("without %v, node %d is put in part %d, with node %d", without, n, got[n], first[got[n]])
		}
	}
	if len(first) != len(without)+1 {
		return fmt.Errorf("without %v there are %d parts", without, len(first))
	}
	return nil
}

var shapes = map[string]func(r *rand.Rand, v int32) int32{
	"path":   func(_ *rand.Rand, v int32) int32 { return v - 1 },
	"star":   func(*rand.Rand, int32) int32 { return 0 },
	"binary": func(_ *rand.Rand, v int32) int32 { return (v - 1) / 2 },
	"random": (*rand.Rand).Int32N,
}

func TestASwapRebuildsFewClusters(t *testing.T) {
	const seed, vertices, size, few = 1, 10000, 32, 20
	for name, parent := range shapes {
		d := loadTree(seed, vertices, size, parent)
		// Frederickson's bound is a constant times the total size over the cluster size.
		if total := d.Nodes() + 2*vertices; d.Count() > 6*total/size {
			t.Errorf("%s, seed %d: %d clusters for a total size of %d", name, seed, d.Count(), total)
		}
		if plan, _ := d.Rebalance(size); len(plan.Dissolved)+len(plan.Made) > 0 {
			t.Errorf("%s, seed %d: clusters %v were dissolved for no change", name, seed, plan.Dissolved)
		}
		for _, i := range d.r.Perm(vertices - 1)[:500] {
			d.cut(d.edges[i])
			d.link(d.edges[i+vertices-1]) // also from vertex i+1 to a lower one
			if plan, _ := d.Rebalance(size); max(len(plan.Dissolved), len(plan.Made)) > few {
				t.Fatalf("%s, seed %d: a swap dissolved %d clusters and built %d, of %d", name, seed, len(plan.Dissolved), len(plan.Made), d.Count())
			}
		}
		if err := errors.Join(d.Check(size), d.checkEdges()); err != nil {
			t.Errorf("%s, seed %d: %v", name, seed, err)
		}
	}
}

func TestCheckFindsPlantedFaults(t *testing.T) {
	const seed, vertices, size = 1, 200, 16
	inner := func(d *driver) *partition.Cluster {
		return &d.Clusters[slices.IndexFunc(d.Clusters, func(c partition.Cluster) bool { return len(c.Nodes) > 2 && len(c.Ports) == 2 })]
	}
	for name, c := range map[string]struct {
		plant func(*driver)
		want  string
	}{
		"a cut":            {func(d *driver) { d.cut(d.edges[50]) }, "not connected"},
		"a cycle":          {func(d *driver) { d.link(d.edges[vertices+50]) }, "cycle"},
		"too many ends":    {func(d *driver) { d.countEnds(d.edges[0], size) }, "ends"},
		"too few ends":     {func(d *driver) { d.countEnds(d.edges[0], -size) }, "ends"},
		"a wrong size":     {func(d *driver) { inner(d).Size-- }, "recorded as"},
		"shuffled nodes":   {func(d *driver) { slices.Reverse(inner(d).Nodes[1:]) }, "nodes or ports"},
		"a lost port":      {func(d *driver) { inner(d).Ports = nil }, "nodes or ports"},
		"a lost cluster":   {func(d *driver) { inner(d).Nodes = nil }, "in no cluster"},
		"large clusters":   {func(d *driver) { d.Dissolve(); d.Rebalance(4 * size) }, "bound"},
		"mergeable pieces": {func(d *driver) { d.Dissolve(); d.Rebalance(size / 2) }, "could merge"},
	} {
		d := loadTree(seed, vertices, size, shapes["path"])
		if err := d.Check(size); err != nil {
			t.Fatalf("seed %d, before any fault: %v", seed, err)
		}
		c.plant(d)
		if err := d.Check(size); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s, seed %d: got %v, want an error about %q", name, seed, err, c.want)
		}
	}
}
