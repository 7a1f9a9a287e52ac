package graphs

import "fmt"

// readUnpacked reads the CSV that a workbook or a Parquet file has been turned into.
func (g *graphFile) readUnpacked() error {
	if !g.IsPackedAs(g.Options.Format) {
		return g.ErrorAt(0, fmt.Errorf("--format is %s, but the file is not", g.Options.Format))
	}
	g.Options.Format = ""
	return g.readLines()
}
