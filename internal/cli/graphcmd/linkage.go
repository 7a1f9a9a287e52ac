package graphcmd

import (
	"cmp"
	"fmt"
	"io"
	"strconv"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
	"github.com/kinetic-mst/kmst/internal/cli/saving"
	"github.com/kinetic-mst/kmst/internal/files/export"
	"github.com/kinetic-mst/kmst/internal/files/pieces"
	"github.com/kinetic-mst/kmst/internal/questions/groups"
)

// linkage is the matrix of a hierarchy, with what it takes to read it.
type linkage struct {
	groups.Matrix
	t       float64
	maximum bool
	labels  []string
	merges  []groups.Merge // with their weights; the first rows of the matrix are made from these
}

func newLinkage(h *kmst.Hierarchy) (l linkage, err error) {
	l = linkage{t: h.T, maximum: h.Maximum, labels: h.Vertices()}
	public := h.Merges()
	l.merges = make([]groups.Merge, len(public))
	for i, m := range public {
		l.merges[i] = groups.Merge(m)
	}
	l.Matrix, err = groups.NewMatrix(len(l.labels), l.merges, l.maximum)
	return l, err
}

func (s *session) printLinkage(h *kmst.Hierarchy, json bool, saveMatrix, saveLabels saving.Func) error {
	l, err := newLinkage(h)
	if err != nil {
		return err
	}
	for _, warning := range l.warnings() {
		s.Warn(warning)
	}
	if err := saveLabels(func(w io.Writer) error { return export.WriteLeaves(w, l.labels) }); err != nil {
		return err
	}
	if err := saveMatrix(l.writeCSV); err != nil {
		return err
	}
	appendAll := l.appendText
	if json {
		appendAll = l.appendJSON
	}
	return cmp.Or(s.out.Print(appendAll, 0), s.out.Flush())
}

func (l linkage) components() int { return len(l.labels) - len(l.merges) }

// warnings tell of every height that is not simply the weight of an edge.
func (l linkage) warnings() (warnings []string) {
	switch {
	case l.maximum && len(l.merges) > 0:
		warnings = append(warnings, fmt.Sprintf("SciPy needs heights that rise, so each height is %s minus the weight", printing.AppendFloat(nil, l.Base)))
	case l.Base != 0:
		warnings = append(warnings, fmt.Sprintf("SciPy takes no negative height, so each height is the weight plus %s", printing.AppendFloat(nil, -l.Base)))
	}
	if l.components() > 1 {
		warnings = append(warnings, fmt.Sprintf("SciPy needs one tree, so the graph's %s components are merged at the height %s, which stands for no edge",
			printing.Grouped(l.components()), printing.AppendFloat(nil, l.Top)))
	}
	return warnings
}

func (l linkage) appendRow(dst []byte, i int, separator byte) []byte {
	row := l.Rows[i]
	dst = append(strconv.AppendInt(dst, int64(row.Left), 10), separator)
	dst = append(strconv.AppendInt(dst, int64(row.Right), 10), separator)
	dst = append(printing.AppendFloat(dst, row.Weight), separator)
	return strconv.AppendInt(dst, int64(row.Size), 10)
}

// appendText appends the bare matrix, with every digit, as numpy.loadtxt reads it.
func (l linkage) appendText(dst []byte) []byte {
	return pieces.Append(dst, len(l.Rows), func(dst []byte, i int) []byte { return append(l.appendRow(dst, i, ' '), '\n') })
}

func (l linkage) writeCSV(w io.Writer) error {
	if _, err := io.WriteString(w, "left,right,height,size\n"); err != nil {
		return err
	}
	return pieces.Write(w, len(l.Rows), func(dst []byte, i int) []byte { return append(l.appendRow(dst, i, ','), '\n') })
}

func (l linkage) appendJSON(dst []byte) []byte {
	return printing.NewObject(dst, "linkage").Number("t", l.t).Count("components", l.components()).Texts("labels", l.labels).
		List("matrix", len(l.Rows), func(dst []byte, i int) []byte { return append(l.appendRow(append(dst, '['), i, ','), ']') }).
		Numbers("weights", len(l.merges), func(i int) float64 { return l.merges[i].Weight }).
		Close()
}
