// Package coordinator is the actor that drives one graph. It keeps the contracted
// cluster tree, searches for failures between clusters, and works through time and
// updates in windows. docs/architecture.md has a glossary of the words used here.
//
// A window has four steps:
//
//  1. Search for an end of the window by which few enough non-tree edges have failed.
//  2. Reduce: gather those edges and a skeleton of the tree, and shrink that to a kernel.
//  3. Solve the kernel, which gives every swap and answer in order.
//  4. Commit the net change to the forest.
//
// The coordinator itself only keeps the clock and takes those steps (window.go).
// Each of its parts owns one thing, and states its invariant:
//
//	forest      the tree and its partition, with the edits that the clusters have yet to hear of
//	clusters    the cluster actors as the forest has published them, and the only way to ask them
//	contracted  the tree of clusters, with its ancestors and path maxima
//	reports     what each cluster has said about the time up to the horizon
//	search      which non-tree edges fail, and when: the inter-cluster oracle
//	lookahead   how far off the horizon lies, which affects speed alone
//	repairer    the replacements of deleted tree edges
//	skeleton    the small graph that one window is about
//	solver      the skeleton's kernel and its events, with no access to the forest
//	loader      a graph that is being read in
//
// A part that finds its invariant broken panics. The actor turns that into a failed
// Response, after which the coordinator is of no further use.
//
// The package is part of kmst's engine; programs use package kmst.
package coordinator
