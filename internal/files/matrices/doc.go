// Package matrices reads a table of distances or correlations, with a row and a column for
// each vertex, as a graph.
//
// [Recognise] finds the [Layout] of a matrix that is written as rows of text, and
// [Layout.Read] reads it. [Packed] takes the entries of a format that declares their
// order and lists them without regard to lines, as TSPLIB and Matrix Market do.
//
// Either way the whole matrix is read before the first edge is given, because what one
// triangle means depends on the other. Every layout of one matrix gives the same edges
// in the same order: the pairs i < j, by i and then by j. The diagonal gives none.
package matrices
