// Command consumer is a module of somebody else's, which prints the swaps of the graph on standard input.
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"

	"github.com/kinetic-mst/kmst"
)

func main() {
	ctx := context.Background()
	g, err := kmst.Open(ctx, kmst.FromReader(os.Stdin, "stdin", kmst.ReadOptions{}), kmst.Options{})
	if err != nil {
		log.Fatal(err)
	}
	defer g.Close()
	for swap, err := range g.Advance(ctx, math.Inf(1)) {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("at %v, %s-%s replaces %s-%s: weight %v\n", swap.T, swap.In[0].U, swap.In[0].V, swap.Out[0].U, swap.Out[0].V, swap.Weight)
	}
}
