package kmst_test

import (
	"context"
	"fmt"
	"log"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst"
)

// Follow costs by the hour, and count how long each link is needed.
func ExampleSeries() {
	file := strings.NewReader(`source,target,6,8,10
home,bridge,6,15,8
bridge,office,7,27,7
home,office,22,22,22
`)
	samples := kmst.ReadSamples(file, "commute.csv", kmst.ReadOptions{})
	for record, err := range kmst.Series(context.Background(), samples, kmst.FrameOptions{Dwell: true}) {
		if err != nil {
			log.Fatal(err)
		}
		switch r := record.(type) {
		case kmst.Exchange:
			if !r.AtFrame {
				fmt.Println("at", r.T, "take", r.In[0].U, "to", r.In[0].V)
			}
		case kmst.Dwell:
			fmt.Println(r.Edge.U, r.Edge.V, r.Share)
		}
	}
	// Output:
	// at 7.5 take home to office
	// at 8.5 take bridge to office
	// home bridge 1
	// bridge office 0.75
	// home office 0.25
}

// Find the range that keeps a drone in touch with two masts. No frame shows it.
func ExampleTrack() {
	samples := kmst.FromWaypoints(slices.Values([]kmst.Waypoint{
		{Object: "west", T: 0}, {Object: "west", T: 60},
		{Object: "east", T: 0, X: 120}, {Object: "east", T: 60, X: 120},
		{Object: "drone", T: 0, Z: 144}, {Object: "drone", T: 60, X: 120, Z: 144},
	}))
	for record, err := range kmst.Track(context.Background(), samples, kmst.FrameOptions{Quiet: true, Threshold: new(150.0)}) {
		if err != nil {
			log.Fatal(err)
		}
		switch r := record.(type) {
		case kmst.Frame:
			fmt.Printf("at %v the longest edge is %v\n", r.T, r.Longest)
		case kmst.GroupCount:
			fmt.Printf("groups from %v: %d\n", r.T, r.Groups)
		case kmst.FrameSummary:
			fmt.Printf("a range of %v is needed at %v; 150 suffices for %.0f%% of the time\n", r.Range, r.RangeT, 100*r.Connected)
		}
	}
	// Output:
	// at 0 the longest edge is 144
	// groups from 0: 1
	// groups from 21: 2
	// groups from 39: 1
	// at 60 the longest edge is 144
	// a range of 156 is needed at 30; 150 suffices for 70% of the time
}
