package frames

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/questions/frames"
)

func readPublic(t *testing.T, name string, read reader, opts text.Options) *frames.Timeline {
	t.Helper()
	file, err := os.Open(filepath.Join("../../../../shared/data/frames", name))
	if err != nil {
		t.Skip("the public data sets are not here:", err)
	}
	defer file.Close()
	table, err := read(file, name, opts)
	if err != nil {
		t.Fatal(err)
	}
	line, err := frames.NewTimeline(table, frames.Sampling{})
	if err != nil {
		t.Fatal(err)
	}
	return line
}

func TestPublicFiles(t *testing.T) {
	for _, c := range []struct {
		name string
		read reader
		opts text.Options
		want string // names, and the first time
	}{
		{"ucy_students003.txt", ReadTrack, text.Options{Time: "1", ID: "2", Position: "3,4"}, "434 from 0"},
		{"boat-positions.csv", ReadTrack, text.Options{}, "256 from 20/03/2021 00:00"},
		{"bats_movebank.csv", ReadTrack, text.Options{}, "17 from 2002-06-02 22:55:11.000"},
		{"spatsoc_DT.csv", ReadTrack, text.Options{}, "10 from 2016-11-01 00:00:24"},
		{"bonnmotion_scenario.movements", ReadTrack, text.Options{}, "100 from 0"},
		{"sumoTrace.xml.gz", ReadTrack, text.Options{}, "50 from 0"},
		{"manhattan_weekday.csv", ReadSeries, text.Options{}, "4091 from 0"},
		{"grenoble.k7.gz", ReadSeries, text.Options{}, "50 from 2018-01-11T16:34:00.0"}, // a step is chosen
	} {
		t.Run(c.name, func(t *testing.T) {
			line := readPublic(t, c.name, c.read, c.opts)
			if got := fmt.Sprint(len(line.Table.Names), " from ", line.Table.FormatTime(line.Times[0])); got != c.want {
				t.Errorf("got %s, want %s", got, c.want)
			}
		})
	}
}

// One scenario is there in both formats, and the copy for ns-2 is shifted by 10 m.
func TestNS2AgreesWithBonnMotion(t *testing.T) {
	var cursors [2]*frames.Cursor
	for i, name := range []string{"rwp_10.movements.gz", "rwp_10.ns_movements"} {
		line, err := frames.NewTimeline(readPublic(t, name, ReadTrack, text.Options{}).Table, frames.Sampling{Every: 1})
		if err != nil || len(line.Times) != 601 {
			t.Fatalf("%s: %v, %v", name, line, err)
		}
		cursors[i] = line.Cursor()
	}
	var bonn, ns frames.Frame
	for k := range 601 {
		cursors[0].Read(k, &bonn)
		cursors[1].Read(k, &ns)
		for i := range 10 {
			if p, q := bonn.Points[i], ns.Points[i]; math.Hypot(p[0]+10-q[0], p[1]+10-q[1]) > 1e-6 {
				t.Fatalf("at %d, node %d is at %v and at %v", k, i, p, q)
			}
		}
	}
}
