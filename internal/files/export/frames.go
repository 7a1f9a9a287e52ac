package export

import (
	"io"
	"strconv"

	"github.com/kinetic-mst/kmst/internal/files/pieces"
	"github.com/kinetic-mst/kmst/internal/questions/frames/job"
)

// Frame is the forest of a series or a track at one frame.
type Frame struct {
	// Time is written as the table wrote its own.
	Time string
	job.Figures
}

// WriteFrames writes a CSV row for each frame. The cell of the longest edge is empty if there is none.
func WriteFrames(w io.Writer, frames []Frame) error {
	if _, err := io.WriteString(w, "time,vertices,components,weight,longest\n"); err != nil {
		return err
	}
	return pieces.Write(w, len(frames), func(dst []byte, i int) []byte {
		f := &frames[i]
		dst = append(appendOtherCell(dst, f.Time, false), ',')
		dst = append(strconv.AppendInt(dst, int64(f.Vertices), 10), ',')
		dst = append(strconv.AppendInt(dst, int64(f.Components), 10), ',')
		dst = append(appendNumber(dst, f.Weight), ',')
		if f.HasEdge() {
			dst = appendNumber(dst, f.Longest)
		}
		return append(dst, '\n')
	})
}
