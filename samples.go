package kmst

import (
	"context"
	"fmt"
	"io"
	"iter"
	"math"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/globe"
	framefiles "github.com/kinetic-mst/kmst/internal/files/frames"
	"github.com/kinetic-mst/kmst/internal/files/snapshots"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/questions/frames"
)

// Samples is the input of [Series] or [Track]: costs or positions at several times. They may come in any
// order. Links and objects are aged by first mention, and of two samples of one at one time, the first counts.
//
// Each run reads its samples anew, and holds them all in memory.
type Samples struct {
	read func(ctx context.Context, track bool) (*frames.Table, error)
}

// ReadSamples is the samples in a file of any kind that the commands kmst series and kmst track read. A date becomes
// its Unix seconds. Faults are reported as a [*ParseError] under the given file name. One run uses the reader up.
func ReadSamples(r io.Reader, file string, opts ReadOptions) *Samples {
	return &Samples{func(ctx context.Context, track bool) (*frames.Table, error) {
		read := framefiles.ReadSeries
		if track {
			read = framefiles.ReadTrack
		}
		table, err := read(endingReader{ctx, r}, file, text.Options(opts))
		return table, publicError(err)
	}}
}

// endingReader fails once its context has ended.
type endingReader struct {
	ctx context.Context
	r   io.Reader
}

func (e endingReader) Read(p []byte) (int, error) {
	if err := e.ctx.Err(); err != nil {
		return 0, err
	}
	return e.r.Read(p)
}

// ReadSnapshots is the samples of a [Series] that has a matrix or another graph file for each time. The paths are
// those files, or one folder of them. A file's time is the date in its name, or else the one number in which the names differ.
func ReadSnapshots(paths []string, opts ReadOptions) *Samples {
	return &Samples{func(ctx context.Context, track bool) (*frames.Table, error) {
		if track {
			return nil, model.Invalidf("snapshots hold the costs of a series, and no positions")
		}
		table, err := snapshots.Read(ctx, paths, text.Options(opts))
		return table, publicError(err)
	}}
}

// LinkCost is what a link costs at the time T. The links a, b and b, a are one if all their samples agree, and otherwise parallel.
type LinkCost struct {
	Link    Name
	T, Cost float64
}

// FromCosts is the samples of a [Series]. Use [slices.Values] for a slice.
func FromCosts(costs iter.Seq[LinkCost]) *Samples {
	return gather(costs, 1, frames.Description{}, func(b *frames.Builder, c LinkCost) error {
		return b.AddCost(model.Name(c.Link), c.T, c.Cost)
	})
}

// Waypoint is where an object is at the time T. In the plane, Z is 0.
type Waypoint struct {
	Object  string
	T       float64
	X, Y, Z float64
}

// FromWaypoints is the samples of a [Track].
func FromWaypoints(waypoints iter.Seq[Waypoint]) *Samples {
	return gather(waypoints, 3, frames.Description{}, func(b *frames.Builder, w Waypoint) error {
		return b.AddPosition(w.Object, w.T, exact.Point{w.X, w.Y, w.Z})
	})
}

// GeoWaypoint is where on the Earth an object is at the time T.
type GeoWaypoint struct {
	Object string
	T      float64
	// Latitude is in degrees north, from -90 to 90, and Longitude in degrees east, from -360 to 360.
	Latitude, Longitude float64
}

// FromGeoWaypoints is the samples of a [Track] on the Earth. Lengths and the threshold
// are then in metres, along a sphere of the Earth's mean radius.
func FromGeoWaypoints(waypoints iter.Seq[GeoWaypoint]) *Samples {
	return gather(waypoints, 3, frames.Description{Globe: true}, func(b *frames.Builder, w GeoWaypoint) error {
		if !(math.Abs(w.Latitude) <= 90 && math.Abs(w.Longitude) <= 360) {
			return model.Invalidf("the latitude %v and the longitude %v are no place on the Earth", w.Latitude, w.Longitude)
		}
		return b.AddPosition(w.Object, w.T, globe.Point(w.Latitude, w.Longitude))
	})
}

// gather makes samples that have so many numbers each.
func gather[S any](samples iter.Seq[S], width int, description frames.Description, add func(*frames.Builder, S) error) *Samples {
	return &Samples{func(ctx context.Context, track bool) (*frames.Table, error) {
		if track != (width > 1) {
			return nil, model.Invalidf("a series needs costs, and a track needs waypoints")
		}
		b := frames.NewBuilder(width)
		for sample := range samples {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if err := add(b, sample); err != nil {
				return nil, fmt.Errorf("sample %d: %w", b.Rows(), err)
			}
		}
		return b.Table(description), nil
	}}
}
