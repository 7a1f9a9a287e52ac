// Command node runs a node of a kmst deployment. It is the same as "kmst node".
package main

import (
	"os"

	"github.com/kinetic-mst/kmst/internal/cli"
)

func main() { os.Exit(cli.Main(append([]string{"node"}, os.Args[1:]...))) }
