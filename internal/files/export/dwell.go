package export

import (
	"io"
	"slices"

	"github.com/kinetic-mst/kmst/internal/files/pieces"
	"github.com/kinetic-mst/kmst/internal/model"
)

// Dwell is the share of a run's time that an edge spent in the forest.
type Dwell struct {
	Edge  model.Name
	Share float64
}

// WriteDwells writes a CSV row for each edge, with its share of a span of time and how long that is.
// There is a column of keys only if some edge has one. It writes nothing if CSV cannot hold one of the names.
func WriteDwells(w io.Writer, dwells []Dwell, span float64) error {
	names := make([]string, 0, 3*len(dwells))
	for _, d := range dwells {
		names = append(names, d.Edge.U, d.Edge.V, d.Edge.Key)
	}
	if err := checkNames(names, "CSV", isOutsideCSV, useJSON); err != nil {
		return err
	}
	header, keyed := "source,target,share,duration\n", slices.ContainsFunc(dwells, func(d Dwell) bool { return d.Edge.Key != "" })
	if keyed {
		header = "source,target,key,share,duration\n"
	}
	if _, err := w.Write(append(startCSV(hasMoreThanASCII(names)), header...)); err != nil {
		return err
	}
	return pieces.Write(w, len(dwells), func(dst []byte, i int) []byte {
		d := dwells[i]
		dst = append(appendNameCell(dst, d.Edge.U, false), ',')
		dst = append(appendNameCell(dst, d.Edge.V, false), ',')
		if keyed {
			dst = append(appendOtherCell(dst, d.Edge.Key, false), ',')
		}
		dst = append(appendNumber(dst, d.Share), ',')
		return append(appendNumber(dst, d.Share*span), '\n')
	})
}
