// Package graphcmd has the commands that follow one graph, in this process or on a
// deployment: forest, groups, sweep and run.
//
// Each does its work in a session, which holds the open graph and the places where its records go.
package graphcmd
