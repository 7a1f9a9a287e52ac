package kmst_test

import (
	"bytes"
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/kinetic-mst/kmst"
)

// Run a file of operations, and skip its bad lines.
func ExampleGraph_Run() {
	ctx := context.Background()
	g, err := kmst.Open(ctx, nil, kmst.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer g.Close()

	file := strings.NewReader(`add a b 1
del a z
add b c 2
weight
`)
	opts := kmst.RunOptions{BadLine: func(bad *kmst.ParseError) error {
		fmt.Println("skipped", bad)
		return nil
	}}
	for record, err := range g.Run(ctx, file, "day.ops", opts) {
		if err != nil {
			log.Print(err)
			return
		}
		switch r := record.(type) {
		case kmst.Change:
			fmt.Println("line", r.Op, "joins", r.In[0].U, "to", r.In[0].V)
		case kmst.Total:
			fmt.Println("line", r.Op, "finds the weight", r.Weight)
		}
	}
	// Output:
	// line 1 joins a to b
	// skipped day.ops:2: no such edge: "a" "z"
	// line 3 joins b to c
	// line 4 finds the weight 3
}

// Keep the forest of the contacts of the last minute. Each row is two names and a time.
func ExampleGraph_Run_expire() {
	ctx := context.Background()
	g, err := kmst.Open(ctx, nil, kmst.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer g.Close()

	file := strings.NewReader(`ann bob 10
bob cy 30
cy dee 80
`)
	for record, err := range g.Run(ctx, file, "contacts.txt", kmst.RunOptions{Format: "snap", Expire: 60}) {
		if err != nil {
			log.Print(err)
			return
		}
		if change, ok := record.(kmst.Change); ok {
			fmt.Printf("t = %v: %d in, %d out\n", change.T, len(change.In), len(change.Out))
		}
	}
	// Output:
	// t = 10: 1 in, 0 out
	// t = 30: 1 in, 0 out
	// t = 70: 0 in, 1 out
	// t = 80: 1 in, 0 out
}

// Save the rows of a table that make its forest, with all their columns.
func ExampleForest_Save() {
	const table = `from,to,weight,owner
Mill,Quay,4,county
Quay,Fort,5,town
Mill,Fort,8,town
`
	source := func() *kmst.Source {
		return kmst.FromReader(strings.NewReader(table), "roads.csv", kmst.ReadOptions{})
	}
	analysis, err := kmst.Analyze(context.Background(), source(), kmst.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if err := analysis.Forest().Save(os.Stdout, kmst.SaveOptions{Format: "csv", Source: source()}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// from,to,weight,owner
	// Mill,Quay,4,county
	// Quay,Fort,5,town
}

// Make a web page that plays a sweep.
func ExampleGraph_StartReport() {
	source := func() *kmst.Source {
		return kmst.FromReader(strings.NewReader("a b 1 0\nb c 2 1\na c 3 0\n"), "roads.txt", kmst.ReadOptions{})
	}
	ctx := context.Background()
	g, err := kmst.Open(ctx, source(), kmst.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer g.Close()

	report, err := g.StartReport(ctx, kmst.ReportOptions{Name: "Roads", Source: source()})
	if err != nil {
		log.Print(err)
		return
	}
	warning := ""
	if _, err := g.Apply(ctx, kmst.AdvanceTo(10)); err != nil {
		warning = "The sweep stopped early: " + err.Error()
	}
	var page bytes.Buffer // or a file, such as roads.html
	if err := report.Write(&page, warning); err != nil {
		log.Print(err)
		return
	}
	firstLine, _, _ := strings.Cut(page.String(), "\n")
	fmt.Println(firstLine)
	// Output:
	// <!doctype html>
}

// Find the Euclidean tree of a table of points, without listing all their pairs.
func ExampleFromReader_points() {
	ctx := context.Background()
	file := strings.NewReader("name,x,y\nA,0,0\nB,3,4\nC,3,0\n")
	g, err := kmst.Open(ctx, kmst.FromReader(file, "points.csv", kmst.ReadOptions{TreeOnly: true}), kmst.Options{Lazy: true})
	if err != nil {
		log.Fatal(err)
	}
	defer g.Close()

	forest, err := g.Forest(ctx)
	if err != nil {
		log.Print(err)
		return
	}
	for _, e := range forest.Edges {
		fmt.Println(e.U, e.V, e.W)
	}
	// Output:
	// A C 3
	// B C 4
}
