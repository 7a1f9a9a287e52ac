package printing

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/kinetic-mst/kmst"
)

// Dwell is the share of a run's time that an edge spent in the forest.
type Dwell struct {
	Edge  kmst.Name
	Share float64
}

// AppendDwellJSON appends the record of one edge.
func AppendDwellJSON(dst []byte, d Dwell) []byte {
	return Object(AppendJSONEdge(NewObject(dst, "dwell").Key("edge"), d.Edge)).Number("share", d.Share).Close()
}

// AppendDwellText lists edges under up to three headings: those that were in the forest always,
// sometimes and never. It sorts them by falling share, and keeps the order of those that tie.
func AppendDwellText(dst []byte, dwells []Dwell) []byte {
	slices.SortStableFunc(dwells, func(a, b Dwell) int { return cmp.Compare(b.Share, a.Share) })
	section := func(heading string, belongs func(share float64) bool) {
		count := 0
		for count < len(dwells) && belongs(dwells[count].Share) {
			count++
		}
		if count > 0 {
			dst = fmt.Appendf(dst, "%s in the forest: %s\n", heading, Counted(count, "edge", "edges"))
		}
		for _, d := range dwells[:count] {
			if 0 < d.Share && d.Share < 1 {
				dst = fmt.Appendf(dst, "  %6s", ShareText(d.Share))
			}
			dst = append(appendEdge(append(dst, "  "...), d.Edge), '\n')
		}
		dwells = dwells[count:]
	}
	section("Always", func(share float64) bool { return share == 1 })
	section("Sometimes", func(share float64) bool { return share > 0 })
	section("Never", func(float64) bool { return true })
	return dst
}

// ShareText is a share in percent. It says 0% or 100% only if that is exact.
func ShareText(share float64) string {
	switch {
	case share == 0 || share == 1:
		return strconv.Itoa(100*int(share)) + "%"
	case share < 0.001:
		return "<0.1%"
	case share > 0.999:
		return ">99.9%"
	}
	return strconv.FormatFloat(100*share, 'f', 1, 64) + "%"
}
