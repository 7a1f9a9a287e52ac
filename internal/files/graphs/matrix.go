package graphs

import (
	"github.com/kinetic-mst/kmst/internal/files/frames"
	"github.com/kinetic-mst/kmst/internal/files/matrices"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

func (g *graphFile) readMatrix() error { return g.readMatrixAs(matrices.Assume(g.Lines)) }

// detectMatrix claims a matrix, unless it is so small that it is as likely to be a list of edges.
func detectMatrix(g *graphFile, start text.Lines) func() error {
	if choosesColumns(&g.Options) || g.startsWithEnds(start) {
		return nil
	}
	layout, ok := matrices.Recognise(g.Lines)
	if !ok {
		return nil
	}
	// A flag that only a matrix has says what the file is.
	if g.Options.Zeros == "" && g.Options.Triangle == "" {
		switch layout.Rival {
		case matrices.LikelyRival:
			g.Warn(start.Number()+1, "each row is read as one edge, but this looks like a matrix of distances; if it is one, give --format matrix")
			return nil
		case matrices.UnlikelyRival:
			g.Warn(start.Number()+1, "this is read as a matrix, though each row could be one edge; --format matrix confirms that, and the format edgelist or csv reads edges")
		}
	}
	return func() error { return g.readMatrixAs(layout) }
}

func (g *graphFile) readMatrixAs(layout matrices.Layout) error {
	if err := g.checkMatrixOptions(); err != nil {
		return err
	}
	if layout.IsPHYLIP() {
		g.Describe("format", "phylip", "--format")
	}
	return layout.Read(g.File, g.sink)
}

func (g *graphFile) readTSPLIB() error {
	if start := g.Lines.PreviewText(); frames.IsTSPLIBPoints(start) && !matrices.TSPLIBMark().MatchString(start) {
		return g.readPoints()
	}
	if err := g.checkMatrixOptions(); err != nil {
		return err
	}
	return matrices.ReadTSPLIB(g.File, g.sink)
}

func (g *graphFile) checkMatrixOptions() error {
	if err := matrices.CheckOptions(&g.Options); err != nil {
		return g.ErrorAt(0, err)
	}
	return g.ErrorNext(requireNoColumns(&g.Options))
}
