// Package text turns the bytes of a file into lines, fields and numbers, and gives each
// failure its place. Every reader of a format is built on it.
//
// Input passes through layers:
//
//  1. Package unpack undoes compression, and turns a workbook or a Parquet table into CSV.
//  2. A decoder turns UTF-16 into UTF-8, and every line end into LF.
//  3. [Lines] makes one string of each block, so that lines, fields and names are
//     substrings of it and cost no allocation. It decodes other encodings line by line.
//  4. [File] adds the name, the [Options], warnings, and errors of the type [Error].
//  5. [SplitFields] cuts a line at white space, and [ParseNumber] reads a field.
//     [ScanEdge] does both in one pass, for a row that is written simply.
//
// XML and JSON skip the last three; see [Lines.Undivided]. Package tables cuts lines at
// commas, semicolons and tabs.
//
// [AppendName], [AppendShortest] and [AppendRounded] go the other way, and write names and numbers.
package text
