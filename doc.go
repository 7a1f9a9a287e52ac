// Package kmst keeps the exact minimum spanning forest of a graph whose edges
// weigh W + Slope·t, while the clock t advances and edges come and go.
//
// [Open] loads a [Graph]. [Graph.Advance] moves its clock and yields each swap
// of the forest on the way. [Graph.Apply] and [Graph.Stream] run a batch of
// updates, queries and advances, which is far quicker than one at a time.
//
// [Graph.Run] reads operations from a file or a pipe, and can expire timestamped
// edges. [Forest.Save] writes a forest for other programs, and [Graph.StartReport]
// makes a web page that plays a run. [Graph.Hierarchy] clusters the vertices.
//
// [Series] and [Track] follow the forest of costs or positions that were sampled
// over time, with every swap between the samples.
//
// [Connect] reaches a [Deployment] of nodes, whose graphs have the same methods
// and give the same answers, but are spread over machines and kept on disk.
//
// At any time, edges are ordered by exact weight, then slope, then age, and the
// forest is the one that Kruskal's algorithm picks in that order. It is unique,
// so no option and no number of processors changes an answer.
//
// This package is the module's API. The other top-level packages are parts of
// its engine.
package kmst
