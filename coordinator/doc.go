// Package coordinator is the actor that drives one graph. It keeps the contracted
// cluster tree, searches for failures between clusters, and works through time and
// updates in windows. docs/architecture.md has a glossary of the words used here.
//
// A window has four phases:
//
//  1. Search for an end of the window by which few enough non-tree edges have failed.
//  2. Reduce: gather those edges and a skeleton of the tree, and shrink that to a kernel.
//  3. Solve the kernel, which gives every swap and answer in order.
//  4. Commit the net change to the forest.
//
// Requests arrive at handle, in coordinator.go. The coordinator itself only keeps the clock and
// goes through those phases (window.go). The rest belongs to these types, each in a file of
// about its name, where it states its invariant:
//
//	forest      the tree and its partition, with the edits that the clusters have yet to hear of
//	clusters    the cluster actors once they are up to date, as only the forest can hand them out
//	rounds      the numbered messages to those actors
//	contracted  the tree of clusters, with its ancestors and path maxima
//	reports     what each cluster has said about the time up to the horizon
//	oracle      which pairs of clusters have an inter-cluster failure by a given time
//	search      which non-tree edges fail, and when, by the reports and the oracle together
//	lookahead   how far off the horizon lies, which affects speed alone
//	quota       how much one window may hold
//	steps       the updates and queries of a window
//	repairer    the replacements of deleted tree edges
//	skeleton    the small graph that one window is about
//	solver      the skeleton's kernel and its events, with no access to the forest
//	loader      a graph that is being read in, or that only grows and has no clusters yet (growth.go)
//	coldEdges   the non-tree edges that a sweep leaves without ends
//
// To publish a commit is to have the clusters split and merge themselves (regroup.go). Where they
// cannot, or that would be slower, the coordinator cuts its own tree and sends it out (rebuild.go).
//
// After a run of small requests, a window stays open from one to the next, and is committed later:
//
//	openWindow  serves the requests, with a live.Window; opening.go opens and commits it
//	sleepers    its way to the edges that the clusters hold
//	ledger      when a window is open, which affects speed alone
//
// When a host is lost, its clusters are damaged, and so are those whose shards or ends were on their way. The
// phase that was asking them starts again, once they have been rebuilt (mend.go). A long sweep may be
// solved elsewhere, and the coordinator then only foretells its work and takes its result (leap.go).
//
// A part that finds its invariant broken panics. The actor turns that into a failed
// Response, after which the coordinator is of no further use.
//
// The package is part of kmst's engine; programs use package kmst.
package coordinator
