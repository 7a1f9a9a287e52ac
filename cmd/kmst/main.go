// Command kmst follows the minimum spanning forest of a graph whose edge weights
// move with time. Run it without arguments for its commands.
package main

import (
	"os"

	"github.com/kinetic-mst/kmst/internal/cli"
)

func main() { os.Exit(cli.Main(os.Args[1:])) }
