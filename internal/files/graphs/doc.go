// Package graphs reads graph files. [Read] recognises the format and passes the edges
// to a [model.Sink]. [ReadExcerpt] also keeps the rows of chosen edges, for saving a forest.
//
// The format is the first of these that applies: the one that the options name; the one
// whose mark the file starts with; the one whose guess claims the file; a table; a plain
// edge list. Before the last two, refuse.go turns away what would only pass for a graph.
// After either of them, judge.go asks package doubts whether the reading is plausible.
//
// To add a format:
//
//  1. Write one file with a method of graphFile that reads it. The method gives edges to
//     g.sink, and places its errors with g.ErrorHere. It takes a missing weight from
//     g.defaultWeight, and hands a bad row to g.Reject. matrixmarket.go is a short example.
//     numbered.go serves formats whose header counts the vertices and the edges, and whose
//     vertices have numbers for names. A format whose edges have named attributes is
//     instead a parser in package attributed, and one that packs a table belongs in package unpack.
//  2. In the same file, write a regular expression for the way such a file starts. It is matched
//     from the first line that is neither blank nor a # comment, so it must itself pass over any
//     other kind of comment. If the format has no such mark, write a detector, as detectmetis.go does.
//  3. Add one entry to the table in formats.go. The flag --format, that flag's help and the
//     detection all come from that table.
//  4. If the format was recognised only to be refused, take it off the list in
//     internal/files/text/foreign.go, out of refuse_test.go, and off the list in docs/formats.md.
//  5. Add a table of graphCase, with a test that runs it. Name it in allGraphCases, in
//     graph_test.go, so that it seeds the fuzzers.
//  6. Describe the format in docs/formats.md. Name it in the comment of kmst.ReadOptions, and in
//     README.md.
package graphs
