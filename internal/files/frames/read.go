package frames

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/files/times"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/questions/frames"
)

const (
	formatTable      = "table"
	formatNS2        = "ns2"
	formatBonnMotion = "bonnmotion"
	formatSUMO       = "sumo"
	formatTSPLIB     = "tsplib"
)

// TrackFormats are the values of --format for a track.
var TrackFormats = []string{formatTable, formatNS2, formatBonnMotion, formatSUMO, formatTSPLIB}

var errNoRows = errors.New("the file has no samples")

// ReadTrack reads objects with their positions, recognising the format by content. Every failure is a *text.Error.
func ReadTrack(r io.Reader, name string, opts text.Options) (*frames.Table, error) {
	if err := text.CheckChoice("--format", opts.Format, TrackFormats); err != nil {
		return nil, &text.Error{File: name, Err: err}
	}
	f, isXML, err := open(r, name, opts)
	if err != nil {
		return nil, err
	}
	t := track{File: f}
	if opts.Format == formatSUMO || opts.Format == "" && isXML {
		err = t.readSUMO()
	} else {
		err = t.readLines()
	}
	if err != nil {
		return nil, err
	}
	return t.finish()
}

// ReadSeries reads a long or a wide table of links with their costs. Every failure is a *text.Error.
func ReadSeries(r io.Reader, name string, opts text.Options) (*frames.Table, error) {
	if opts.Format != "" {
		return nil, &text.Error{File: name, Err: errors.New("--format is for a series that has a file for each time")}
	}
	f, isXML, err := open(r, name, opts)
	switch {
	case err != nil:
		return nil, err
	case isXML:
		return nil, f.ErrorAt(1, errors.New("an XML file is no table of costs; give kmst series a folder with a graph for each time, or give kmst track SUMO's data"))
	}
	if err := skipToRows(f); err != nil {
		return nil, err
	}
	s, err := findShape(f, seriesLayout)
	if err != nil {
		return nil, err
	}
	b, rows := frames.NewBuilder(1), newRowReader(f, s)
	if s.layout.wide != nil {
		err = rows.readWide(b)
	} else {
		err = rows.readLong(func(row *sample) error {
			return b.AddCost(model.Name{U: row.names[0], V: row.names[1], Key: row.names[2]}, row.t, row.values[0])
		})
	}
	if err != nil {
		return nil, err
	}
	return finish(f, b, rows.description())
}

// open checks the options and the first bytes, and reports whether those are XML.
func open(r io.Reader, name string, opts text.Options) (f *text.File, isXML bool, err error) {
	if err := checkOptions(&opts); err != nil {
		return nil, false, &text.Error{File: name, Err: err}
	}
	f, isXML, err = text.OpenWhole(r, name, opts)
	if err == nil && !isXML && opts.Format != formatSUMO {
		skipMetadata(f)
	}
	return f, isXML, err
}

func checkOptions(opts *text.Options) error {
	return cmp.Or(text.CheckChoice("--dates", opts.Dates, times.Orders), text.CheckChoice("--axes", opts.Axes, Axes), CheckPosition(opts.Position))
}

// skipMetadata passes over a line of JSON above a table, as the traces of the K7 format have.
func skipMetadata(f *text.File) {
	preview := f.Lines.Preview()
	first, _ := preview.Next()
	second, _ := preview.Next()
	if strings.HasPrefix(first, "{") && json.Valid([]byte(first)) && text.HasFields(second) && !strings.HasPrefix(second, "{") {
		f.Next()
	}
}

// skipToRows moves on to the first line that is neither blank nor a comment, which there must be.
func skipToRows(f *text.File) error {
	if err := f.SkipToRows(); err != nil {
		return err
	}
	if f.Lines.PreviewText() == "" {
		return f.ErrorAt(0, errNoRows)
	}
	return nil
}

// refuseColumns is for a format that has no columns to choose.
func refuseColumns(f *text.File, format string) error {
	if o := &f.Options; o.ID+o.Time+o.Position != "" {
		return f.ErrorAt(0, errors.New("--id, --time and --position do not apply to the format "+format))
	}
	return nil
}

// finish gives the warnings that are about the file as a whole, and makes the table.
func finish(f *text.File, b *frames.Builder, description frames.Description) (*frames.Table, error) {
	f.ReportSkipped()
	if b == nil || b.Rows() == 0 {
		return nil, f.ErrorAt(0, errNoRows)
	}
	if err := f.TakeDoubt(); err != nil {
		return nil, err
	}
	description.File = f.Name
	return b.Table(description), nil
}
