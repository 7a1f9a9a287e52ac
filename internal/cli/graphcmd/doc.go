// Package graphcmd has the commands that follow one graph, in this process or on a
// deployment: forest, sweep and run.
//
// Each does its work in a session, which opens the graph and prints the first and last records.
package graphcmd
