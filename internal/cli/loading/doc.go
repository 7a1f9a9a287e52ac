// Package loading leads from a command line to the Go API. It has the flags that say
// how a GRAPH is read and which engine keeps it, and it opens a graph in this process.
package loading
