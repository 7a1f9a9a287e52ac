// Package graphs reads graph files. [Read] recognises the format and passes the edges
// to a [model.Sink]. [ReadExcerpt] also keeps the rows of chosen edges, for saving a forest.
//
// The format is the first of these that applies: the one that the options name; the one
// whose mark the file starts with; the one whose guess claims the file; a table; a plain
// edge list. Before the last two, refuse.go turns away what would only pass for a graph.
//
// To add a format:
//
//  1. Write one file with a method of graphFile that reads it. The method gives edges to
//     g.sink, and places its errors with g.ErrorHere. matrixmarket.go is a short example,
//     and numbered.go has what formats with numbered vertices share.
//  2. In the same file, write a regular expression for the way such a file starts. If it
//     has no such mark, write a detector, as detectmetis.go does.
//  3. Add one entry to the table in formats.go. The flag --format, its help and the
//     detection all come from that table. A mark overrides the list of formats that are
//     recognised only to be refused, in text/foreign.go; take the format off that list.
//  4. Add a table of graphCase, and name it in allGraphCases so that it seeds the fuzzers.
//  5. Describe the format in docs/formats.md, and name it in the comment of kmst.ReadOptions.
package graphs
