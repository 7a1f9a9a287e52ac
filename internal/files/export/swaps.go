package export

import (
	"strconv"

	"github.com/kinetic-mst/kmst/internal/model"
)

// SwapsHeader is the first line of a [SwapTable].
const SwapsHeader = "event,type,line,t,direction,source,target,key,total\n"

// Exchange is a swap, or the change that an update has brought about.
type Exchange struct {
	Line    int // that of the update, or 0 for a swap
	T       float64
	Out, In []model.Name
	Total   float64 // the weight of the forest afterwards
}

// SwapTable makes the CSV rows of a run's exchanges, as they come. Several edges may leave
// and enter at once, and they do not pair up, so each edge has a row to itself.
// The rows of one exchange share a number. The zero value is a table without rows.
type SwapTable struct {
	events      int
	beyondASCII bool
	start       []byte // the cells that begin each row of the latest exchange
}

// Append appends the rows of an exchange. It appends nothing if CSV cannot hold one of the names.
func (t *SwapTable) Append(dst []byte, e Exchange) ([]byte, error) {
	for _, edges := range [2][]model.Name{e.Out, e.In} {
		for _, edge := range edges {
			if err := t.admit(edge); err != nil {
				return dst, err
			}
		}
	}
	t.events++
	t.start = strconv.AppendInt(t.start[:0], int64(t.events), 10)
	if e.Line == 0 {
		t.start = append(t.start, ",swap,"...)
	} else {
		t.start = strconv.AppendInt(append(t.start, ",change,"...), int64(e.Line), 10)
	}
	t.start = appendNumber(append(t.start, ','), e.T)
	dst = t.appendRows(dst, ",out,", e.Out, e.Total)
	return t.appendRows(dst, ",in,", e.In, e.Total), nil
}

// NeedsMark reports whether the rows so far need a byte-order mark before the header, for Excel to read them.
func (t *SwapTable) NeedsMark() bool { return t.beyondASCII }

func (t *SwapTable) admit(edge model.Name) error {
	if isOrdinary(edge.U) && isOrdinary(edge.V) && isOrdinary(edge.Key) {
		return nil
	}
	names := []string{edge.U, edge.V, edge.Key}
	t.beyondASCII = t.beyondASCII || hasMoreThanASCII(names)
	return checkNames(names, "CSV", isOutsideCSV, useJSON)
}

func (t *SwapTable) appendRows(dst []byte, direction string, edges []model.Name, total float64) []byte {
	for _, edge := range edges {
		dst = append(append(dst, t.start...), direction...)
		dst = append(appendNameCell(dst, edge.U, false), ',')
		dst = append(appendNameCell(dst, edge.V, false), ',')
		dst = append(appendOtherCell(dst, edge.Key, false), ',')
		dst = append(appendNumber(dst, total), '\n')
	}
	return dst
}
