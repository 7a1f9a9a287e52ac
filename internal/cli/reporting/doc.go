// Package reporting is the flag --report. It checks the path before any work is done,
// follows the run of a graph, a series or a track, and puts the page in place when the run ends.
package reporting
