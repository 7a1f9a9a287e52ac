package graphs

import (
	"slices"

	"github.com/kinetic-mst/kmst/internal/files/attributed"
	"github.com/kinetic-mst/kmst/internal/files/konect"
	"github.com/kinetic-mst/kmst/internal/files/matrices"
	"github.com/kinetic-mst/kmst/internal/files/pattern"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/files/unpack"
)

// format says how one kind of graph file is recognised and read.
type format struct {
	// name is the value of --format that asks for it.
	name string
	// read passes the graph to the sink. It finds the file at its first line that is
	// neither blank nor a # comment.
	read func(g *graphFile) error
	// mark, unless nil, matches the start of a file that announces this format.
	// No two marks match the same text.
	mark pattern.Lazy
	// guess, unless nil, recognises a file that has no mark. The first guess in the
	// table that claims a file has it.
	guess detector
	// syntax is that of a format which is read from its first byte, and not from its first row.
	// Formats with the same syntax share a reader, which tells them apart.
	syntax syntax
}

type syntax int

const (
	byLines syntax = iota
	byXML
	byJSON
)

// syntaxOf returns the syntax that a file starts in.
func syntaxOf(f *text.File, isXML bool) syntax {
	switch {
	case isXML:
		return byXML
	case f.IsJSON():
		return byJSON
	}
	return byLines
}

// A detector examines a preview of a file, from its first line that is neither
// blank nor a # comment. It returns the function that reads or refuses the file
// from that line on, or nil if the file is not of its kind.
type detector func(g *graphFile, start text.Lines) func() error

// formats lists every format, in the order in which help and messages name them.
var formats = []format{
	{name: formatEdgeList, read: (*graphFile).readRows},
	{name: formatCSV, read: (*graphFile).readRows},
	{name: formatTSV, read: (*graphFile).readRows},
	{name: unpack.Excel, read: (*graphFile).readUnpacked},
	{name: unpack.Parquet, read: (*graphFile).readUnpacked},
	{name: "tntp", read: (*graphFile).readTNTP, mark: tntpStart},
	{name: "dimacs", read: (*graphFile).readDIMACS, mark: dimacsStart},
	{name: "mtx", read: (*graphFile).readMatrixMarket, mark: matrixMarketStart, guess: detectBareMatrixMarket},
	{name: "metis", read: (*graphFile).readMETIS, guess: detectMETIS},
	{name: "graphml", read: withAttributes(attributed.ReadXML), syntax: byXML},
	{name: "gexf", read: withAttributes(attributed.ReadXML), syntax: byXML},
	{name: "gml", read: withAttributes(attributed.ReadGML), mark: attributed.GMLMark},
	{name: "dot", read: withAttributes(attributed.ReadDOT), mark: attributed.DOTMark},
	{name: "pajek", read: withAttributes(attributed.ReadPajek), mark: attributed.PajekMark},
	{name: "json", read: withAttributes(attributed.ReadJSON), syntax: byJSON},
	{name: "jsonl", read: withAttributes(attributed.ReadJSON), syntax: byJSON},
	{name: "networkx", read: withAttributes(attributed.ReadNetworkX), mark: attributed.NetworkXMark},
	{name: "matrix", read: (*graphFile).readMatrix, guess: detectMatrix},
	{name: "points", read: (*graphFile).readPoints, guess: detectPoints},
	{name: "phylip", read: (*graphFile).readMatrix},
	{name: "tsplib", read: (*graphFile).readTSPLIB, mark: matrices.TSPLIBMark},
	{name: "steinlib", read: (*graphFile).readSteinLib, mark: steinLibStart},
	{name: konect.Name, read: (*graphFile).readKONECT, mark: konect.Mark, guess: detectPercent},
}

// Formats are the names of the formats, which the option Format may hold.
var Formats = formatNames()

func formatNames() (names []string) {
	for _, f := range formats {
		names = append(names, f.name)
	}
	return names
}

// IsMarked reports whether the start of a file announces a format of graph.
func IsMarked(start string) bool {
	return slices.ContainsFunc(formats, func(f format) bool { return f.isMarkedBy(start) })
}

func (f format) isMarkedBy(start string) bool {
	return f.mark != nil && f.mark().MatchString(text.TrimIndent(start))
}

// warnOfIdleOptions warns of an option that only other formats have. A reader that heeds one records a fact with its flag.
func (g *graphFile) warnOfIdleOptions() {
	for _, option := range []struct{ flag, value, formats string }{
		{"--zeros", g.Options.Zeros, "a matrix that lists every entry"},
		{"--triangle", g.Options.Triangle, "a matrix that lists every entry"},
		{"--sheet", g.Options.Sheet, "workbooks"},
		{"--vertex-names", g.Options.VertexNames, "files whose vertices have attributes"},
	} {
		heeded := slices.ContainsFunc(g.Facts(), func(f text.Fact) bool { return f.Flag == option.flag })
		if option.value != "" && option.value != attributed.ByBestLabel && !heeded {
			g.Warn(0, option.flag+" is for "+option.formats+", and changes nothing here")
		}
	}
}
