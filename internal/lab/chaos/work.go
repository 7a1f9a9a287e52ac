package chaos

import (
	"os"
	"regexp"
	"strconv"
)

// Work counts how the nodes divided their work and recovered it. It shows that a run reached
// those parts of kmst. The counts come from the nodes' logs, since metrics die with a process.
type Work struct {
	// Eras were begun by some host, and MendedClusters were rebuilt in an engine that had lost them.
	Eras, MendedClusters int
	// BuiltEngines were built from the store, and KeptEngines were taken over as they were.
	BuiltEngines, KeptEngines int
	MovedCoordinators         int
	// Sleeps are the times that an unused graph gave up its engine.
	Sleeps int
}

// logged matches the message of a line of a node's log, and its count if it has one.
var logged = regexp.MustCompile(`(?m) msg="([^"]*)"(?:.* count=(\d+))?`)

func (w *Work) addLog(log []byte) {
	for _, line := range logged.FindAllSubmatch(log, -1) {
		switch string(line[1]) {
		case "solving an era":
			w.Eras++
		case "rebuilt lost clusters":
			count, _ := strconv.Atoi(string(line[2])) // A line that a kill has cut short counts for nothing.
			w.MendedClusters += count
		case "built an engine":
			w.BuiltEngines++
		case "kept an engine":
			w.KeptEngines++
		case "moving a coordinator":
			w.MovedCoordinators++
		case "a graph is going to sleep":
			w.Sleeps++
		}
	}
}

func (r *run) countWork() (w Work) {
	for _, m := range r.members {
		log, _ := os.ReadFile(m.LogFile) // A place that has always been vacant has none.
		w.addLog(log)
	}
	return w
}
