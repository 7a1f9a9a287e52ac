// Package frames reads link costs and positions that were sampled over time.
//
// [ReadSeries] reads a long table, with a row for each link and time, or a wide one, with a column
// for each time. [ReadTrack] reads a long table of positions, the movements of ns-2 and BonnMotion,
// SUMO's floating car data, and points without a time. [DetectPoints] lets the reader of graphs
// take such points too. Package snapshots reads a series that has a file for each time.
//
// A table is read in three steps. shape.go finds the delimiter and the header, seriescolumns.go or
// trackcolumns.go gives the columns their roles, and rows.go or wide.go turns the rows into samples.
package frames
