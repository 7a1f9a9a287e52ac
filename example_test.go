package kmst_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst"
)

// Follow the forest until it changes no more.
func Example() {
	ctx := context.Background()
	g, err := kmst.Open(ctx, kmst.FromEdges(slices.Values([]kmst.Edge{
		{U: "a", V: "b", W: 1, Slope: 0.5},
		{U: "b", V: "c", W: 2, Slope: 1},
		{U: "a", V: "c", W: 3},
	})), kmst.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer g.Close()

	for swap, err := range g.Advance(ctx, math.Inf(1)) {
		if err != nil {
			log.Print(err)
			return
		}
		in, out := swap.In[0], swap.Out[0]
		fmt.Printf("t = %v: %s–%s replaces %s–%s, weight %v\n", swap.T, in.U, in.V, out.U, out.V, swap.Weight)
	}
	// Output:
	// t = 1: a–c replaces b–c, weight 4.5
}

// Build a graph from nothing, with updates, time and queries in one batch.
func ExampleGraph_Apply() {
	ctx := context.Background()
	g, err := kmst.Open(ctx, nil, kmst.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer g.Close()

	records, err := g.Apply(ctx,
		kmst.Add(kmst.Edge{U: "a", V: "b", Key: "ferry", W: 1, Slope: 1}),
		kmst.Add(kmst.Edge{U: "a", V: "b", Key: "bridge", W: 4}),
		kmst.AdvanceTo(5),
		kmst.Delete(kmst.Name{U: "b", V: "a", Key: "bridge"}),
		kmst.AskTotal(),
	)
	for _, record := range records {
		switch r := record.(type) {
		case kmst.Change:
			fmt.Println("operation", r.Op, "brings in the", r.In[0].Key)
		case kmst.Swap:
			fmt.Println("time", r.T, "brings in the", r.In[0].Key)
		case kmst.Total:
			fmt.Println("weight", r.Weight, "at time", r.T)
		}
	}
	if err != nil {
		log.Print(err)
	}
	// Output:
	// operation 0 brings in the ferry
	// time 3 brings in the bridge
	// operation 3 brings in the ferry
	// weight 6 at time 5
}

// Read a table that gives each weight at t = 0 and t = 1, and list the forest half way.
func ExampleFromReader() {
	file := strings.NewReader(`from,to,night,noon
Mill,Quay,4,20
Quay,Fort,5,7
Mill,Fort,8,10
`)
	ctx := context.Background()
	source := kmst.FromReader(file, "roads.csv", kmst.ReadOptions{Weight: "night", EndWeight: "noon"})
	g, err := kmst.Open(ctx, source, kmst.Options{From: 0.5})
	if err != nil {
		log.Fatal(err)
	}
	defer g.Close()

	forest, err := g.Forest(ctx)
	if err != nil {
		log.Print(err)
	}
	for _, e := range forest.Edges {
		fmt.Println(e.U, e.V, e.W+e.Slope*forest.T)
	}
	// Output:
	// Quay Fort 6
	// Mill Fort 9
}

// A batch stops at an operation that is refused, and can be taken up after it.
func ExampleOpError() {
	ctx := context.Background()
	g, err := kmst.Open(ctx, nil, kmst.Options{Quiet: true})
	if err != nil {
		log.Fatal(err)
	}
	defer g.Close()

	ops := []kmst.Op{
		kmst.Add(kmst.Edge{U: "a", V: "b", W: 1}),
		kmst.Delete(kmst.Name{U: "a", V: "z"}),
		kmst.AskTotal(),
	}
	_, err = g.Apply(ctx, ops...)
	fmt.Println(err)
	if refused, ok := errors.AsType[*kmst.OpError](err); ok && errors.Is(err, kmst.ErrNoEdge) {
		records, err := g.Apply(ctx, ops[refused.Index+1:]...)
		fmt.Printf("%+v %v\n", records, err)
	}
	// Output:
	// operation 1: no such edge: "a" "z"
	// [{Op:0 T:0 Weight:1 Slope:0 Components:1}] <nil>
}

func ExampleParseError() {
	source := kmst.FromReader(strings.NewReader("a b 1\nb c NaN\n"), "roads.txt", kmst.ReadOptions{})
	_, err := kmst.Open(context.Background(), source, kmst.Options{})
	if bad, ok := errors.AsType[*kmst.ParseError](err); ok {
		fmt.Println("line", bad.Line, "of", bad.File, "is bad")
	}
	fmt.Println(err)
	// Output:
	// line 2 of roads.txt is bad
	// roads.txt:2: weight: "NaN" is not a finite number
}

// This example needs a running node, such as that of "kmst node --data DIR".
func ExampleConnect() {
	ctx := context.Background()
	deployment, err := kmst.Connect([]string{"127.0.0.1:7460"}, kmst.ConnectOptions{})
	if err != nil {
		log.Fatal(err)
	}
	defer deployment.Close()
	g, err := deployment.Create(ctx, "roads", nil, kmst.Options{})
	if errors.Is(err, kmst.ErrGraphExists) {
		g, err = deployment.Open(ctx, "roads", kmst.Options{})
	}
	if err != nil {
		log.Print(err)
		return
	}
	defer g.Close()
	forest, err := g.Forest(ctx)
	fmt.Println(forest.Edges, err)
}

// This example needs a running node, and a backup with a graph named roads.
func ExampleDeployment_RestoreGraphs() {
	deployment, err := kmst.Connect([]string{"127.0.0.1:7460"}, kmst.ConnectOptions{})
	if err != nil {
		log.Fatal(err)
	}
	defer deployment.Close()
	file, err := os.Open("monday.kmst")
	if err != nil {
		log.Print(err)
		return
	}
	defer file.Close()
	// Monday's roads come back beside the live ones.
	created, err := deployment.RestoreGraphs(context.Background(), file, []string{"roads"}, "roads-monday")
	fmt.Println(created, err)
}
