// Package tables reads rows of cells as people and their spreadsheets save them.
//
// [Records] cuts lines into cells. A [Sample] is the start of a file as one delimiter
// cuts it, from which a reader chooses the delimiter and finds titles. A [Header] finds
// columns by name, and [Spellings] notices a name that was typed in two ways. A [Column]
// says what the cells at one position look like. What the columns mean
// is left to the packages graphs, streams and rowform.
package tables
