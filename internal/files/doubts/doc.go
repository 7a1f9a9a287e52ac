// Package doubts judges the reading of a list or a table of edges. Nearly any rows of words
// and numbers can be read as some graph, so [Judge] asks whether this one is plausibly the
// graph that was meant. A [Doubt] names the cause and the way out.
//
// The judgement rests on a sample of the first rows, and on a few questions to the finished
// graph, so its cost does not grow with the file. Only a [Watch] sees every row, and only in
// a table that has a column to watch.
//
// A message names a flag only if the same rules find no fault with the reading that the flag
// would give. To cover a new kind of misreading, add a function to the list in columns.go,
// and a shape to the tests in internal/cli that follow each piece of advice.
package doubts
