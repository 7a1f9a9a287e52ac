package frames

import (
	"fmt"
	"io"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/engine/globe"
	"github.com/kinetic-mst/kmst/internal/files/filetest"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/questions/frames"
)

type reader func(r io.Reader, name string, opts text.Options) (*frames.Table, error)

// readCase is a file, and what is made of it: each subject with its samples and then any
// warnings, or else the error. A want that ends in … asks only for a prefix.
type readCase struct {
	in   string
	opts text.Options
	want string
}

func show(read reader, in string, opts text.Options) string {
	var warnings []string
	opts.Warn = func(message string) { warnings = append(warnings, "warning "+message) }
	table, err := read(strings.NewReader(in), "f", opts)
	if err != nil {
		return err.Error()
	}
	var subjects []string
	for s := range int32(table.Subjects()) {
		shown := new(strings.Builder)
		if table.IsTrack() {
			shown.WriteString(table.Names[s])
		} else {
			name := table.LinkName(s)
			shown.WriteString(strings.TrimSuffix(name.U+"-"+name.V+"-"+name.Key, "-"))
		}
		times, values := table.Samples(s)
		for i, t := range times {
			value := values[i*table.Width : (i+1)*table.Width]
			if table.Globe {
				latitude, longitude := globe.Degrees(exact.Point(value))
				fmt.Fprintf(shown, " %s[%.6gN %.6gE]", table.FormatTime(t), latitude, longitude)
			} else {
				fmt.Fprintf(shown, " %s%v", table.FormatTime(t), value)
			}
		}
		subjects = append(subjects, shown.String())
	}
	return strings.Join(append(subjects, warnings...), "; ")
}

func check(t *testing.T, read reader, cases []readCase) {
	t.Helper()
	for _, c := range cases {
		if got := show(read, c.in, c.opts); !filetest.Agrees(got, c.want) {
			t.Errorf("%q:\n got %s\nwant %s", c.in, got, c.want)
		}
	}
}

var none text.Options

const twoObjects = "a 0[1 2] 5[3 4]; b 0[0.5 6]"

var trackCases = []readCase{
	{"id,time,x,y\na,5,3,4\nb,0,0.5,6\na,0,1,2\n", none, twoObjects},
	{"X (m);Y (m);T;Name\r\n1;2;0;a\r\n0,5;6;0;b\r\n3;4;5;a\r\n", none, twoObjects},
	{"# frame who x y\n0  a 1 2\n0  b .5 6\n5  a 3 4\n", none, twoObjects},
	{"id,track_id,frame,pos_x,pos_y,speed\n1,a,0,1,2,9\n2,b,0,0.5,6,9\n3,a,5,3,4,9\n", none, twoObjects},
	{"\"id\" \"t\" \"x\" \"y\"\n\"1\" \"a\" 0 1 2\n\"2\" \"b\" 0 0.5 6\n\"3\" \"a\" 5 3 4\n", none, twoObjects},
	{"0\ta\t1\t2\n0\tb\t0.5\t6\n5\ta\t3\t4\n", text.Options{Time: "1", ID: "2", Position: "3,4"}, twoObjects},
	{"wer,wann,o,n\na,0,1,2\nb,0,0.5,6\na,5,3,4\n", text.Options{Time: "2", Position: "o,n"}, twoObjects},
	{"Flight 7\nid,t,x,y\na,0,1,2\nb,0,0.5,6\na,5,3,4\n", none, twoObjects + `; warning f:1: skipped "Flight 7" above the header`},
	{"id,t,x,y\na,0,1,2\nb,0,0.5,6\nb,1,,\nb,2,NA,NA\na,5,3,4\n", none, twoObjects + "; warning f:4: 2 rows have no position…"},
	{"id,t,x,y\na,0,1,2\nb,0,0.5,6\nb,x,1,1\na,5,3,4\n", text.Options{SkipInvalid: true}, twoObjects + "; warning f: skipped 1 invalid row…"},
	{"id,t,x,y,z\na,0,1,2,3\n", none, "a 0[1 2 3]"},
	{"id,t,x,y,z\na,0,1,2,0\n", none, "a 0[1 2]"},
	{"id,t,x,y,alt\na,0,1,2,3\n", none, `a 0[1 2]; warning f:1: the column "alt" is left out…`},
	{"id,t,x,y\na,0,1,2\na,1,3,4\n", text.Options{ID: "none", Time: "none"}, "1 0[1 2]; 2 0[3 4]"},
	{"x,y,kind\n1,2,oak\n3,4,oak\n", none, "1 0[1 2]; 2 0[3 4]"},
	{"name,x,y\na,0,1\nSum,3,4\nTotal,3,5\n", none, "a 0[0 1]; Sum 0[3 4]; warning f:4: skipped a row of totals"},
	{"id,day,x,y\na,20210331,1,2\na,20210401,3,4\n", none, "a 20210331[1 2] 20210401[3 4]; warning f: the times look like dates…"},
	{"id,t,x,y\na,20210331,1,2\na,20210332,3,4\n", none, "a 20210331[1 2] 20210332[3 4]"},
	{"x,y\n1,2\n3,4\n", none, "1 0[1 2]; 2 0[3 4]"},
	{"city,lat,lon\nQuito,-0.25,-78.5\n", none, "Quito 0[-0.25N -78.5E]"},
	{"a 0 10 20\n", text.Options{ID: "1", Time: "2", Axes: "lon-lat"}, "a 0[20N 10E]"},
	{"id,lon,lat\na,400,100\n", text.Options{Axes: "x-y"}, "a 0[400 100]"},
	{"id,date,time,x,y\na,2021-03-20,08:00,1,2\n", none, "a 2021-03-20 08:00[1 2]"},
	{"id,seen,x,y\nb,01/02/2021,1,1\na,02/02/2021,2,2\nb,01/13/2021,3,3\n", none, "b 01/02/2021[1 1] 01/13/2021[3 3]; a 02/02/2021[2 2]"},
	{"id,t,x,y\na,01/02/2021,1,1\na,02/01/2021,2,2\n", text.Options{Dates: "day-first"}, "a 02/01/2021[2 2] 01/02/2021[1 1]"},
	{"id,t,x,y\n1,0,1,1\n2,1,2,2\n", none, "1 0[1 1]; 2 1[2 2]; warning f: no object has two samples…"},

	{"", none, "f: the file has no samples"},
	{"id,t,x,y\n", none, "f: the file has no samples"},
	{"id,t,x,y\na,01/02/2021,1,1\n", text.Options{SkipInvalid: true}, `f:2: column "t": "01/02/2021" could have the day or the month first; give --dates…`},
	{"id,t,x,y\na,soon,1,1\n", none, `f:2: column "t": "soon" is not a time…`},
	{"id,t,x,y\na,0,NaN,1\n", none, `f:2: column "x": "NaN" is not a finite number…`},
	{"id,t,x,y\na,0,,1\n", none, `f:2: column "x": empty cell…`},
	{"id,t,x,y\na,0,1\n", none, "f:2: the row has 3 cells, and the table 4 columns…"},
	{"id,t,x,y\na,0,1,2,3\n", none, "f:2: the row has 5 cells…"},
	{"id,t,lat,lon\na,0,90.5,1\n", none, "f:2: the latitude 90.5 is not between -90 and 90…"},
	{"id,t,x\na,0,1\n", none, `f:1: cannot tell which of the columns "id", "t", "x" are the position…`},
	{"t,x,y\n0,1,1\n", none, `f:1: cannot tell which of the columns "t", "x", "y" names the objects…`},
	{"id,zeit,x,y\na,0,1,1\na,1,2,2\n", none, `f:1: cannot tell which of the columns "id", "zeit", "x", "y" holds the times…`},
	{"id,t,x,y\na,0,1,1\n", text.Options{ID: "who"}, `f:1: --id: no column is named "who"…`},
	{"0 1 2 3\n", none, "f:1: the file has no header; choose its columns by number…"},
	{"0 1 2 3\n", text.Options{ID: "1", Time: "1", Position: "3,4"}, "f:1: column 1 is chosen for both --id and --time"},
	{"0 1 2 3\n", text.Options{Position: "3,5"}, "f:1: --position: there is no column 5; the rows have 4"},
	{"Note\nid,t,x,y\na,0,1,1\n", text.Options{Strict: true}, `f:1: skipped "Note" above the header`},
}

const placeNode = "$node_(0) set X_ 0\n$node_(0) set Y_ 0\n"

var simulatorCases = []readCase{
	{placeNode + "$ns_ at 1 \"$node_(0) setdest 3 4 0.5\"\n$god_ set-dist 0 1 2\n$node_(1) set X_ 7\n$node_(1) set Y_ 8\n$node_(1) set Z_ 0\n", none,
		"0 0[0 0] 1[0 0] 11[3 4]; 1 0[7 8] 11[7 8]"},
	{placeNode + "$ns_ at 4 \"$node_(0) setdest 4 3 1\"\n$ns_ at 0 \"$node_(0) setdest 10 0 1\"\n", none, "0 0[0 0] 4[4 0] 7[4 3]"},
	{placeNode + "$ns_ at 0 \"$node_(0) setdest 10 0 1\"\n$ns_ at 2 \"$node_(0) setdest 10 0 0\"\n", none, "0 0[0 0] 2[2 0]"},
	{placeNode + "$ns_ at 1 \"$node_(0) set X_ 5\"\n$ns_ at 1 \"$node_(0) set Z_ 6\"\n", none, "0 0[0 0 0] 0.9999999999999999[0 0 0] 1[5 0 6]"},
	{"$ns_ at 1 \"$node_(0) setdest 3 4 1\"\n", none, `f:1: node "0" has no starting position…`},
	{placeNode + "$ns_ at 1 \"$node_(0) setdest 3 4 -1\"\n", none, "f:3: a time or a speed is negative"},
	{placeNode + "puts hello\n", none, `f:3: "puts hello" is not a command of ns-2…`},
	{placeNode, text.Options{ID: "1"}, "f: --id, --time and --position do not apply to the format ns-2"},

	{"0 1 2 5 3 4\n0 7 8\n", none, "0 0[1 2] 5[3 4]; 1 0[7 8] 5[7 8]"},
	{"0 1 2 3 5 4 5 6\n0 7 8 9\n", none, "0 0[1 2 3] 5[4 5 6]; 1 0[7 8 9] 5[7 8 9]"},
	{"0 1 2 5 3 4\n9 1 2 5 3 4\n", text.Options{Format: "bonnmotion"}, "f:2: the line is not waypoints…"},

	{`<?xml version="1.0"?><fcd-export><timestep time="0.00"><vehicle id="0" x="1" y="2"/><person id="0" x="5" y="6"/></timestep>` +
		`<timestep time="1.00"/><timestep time="2.00"><vehicle id="0" x="3" y="4"/></timestep></fcd-export>`, none, "0 0[1 2] 2[3 4]; person 0 0[5 6]"},
	{`<?xml version="1.0"?><fcd-export><timestep time="0"><vehicle id="a" x="13.4" y="52.5"/><vehicle id="b" x="13.5" y="52.5"/></timestep></fcd-export>`, none,
		"a 0[13.4 52.5]; b 0[13.5 52.5]; warning f: the positions look like degrees…"},
	{"<?xml version=\"1.0\"?>\n<fcd-export><timestep time=\"0\">\n<vehicle id=\"a\" x=\"1\"/>", none, `f:3: y of "a": "" is not a number`},
	{"<?xml version=\"1.0\"?>\n<fcd-export><timestep time=\"0\">\n", none, "f:3: bad XML…"},
	{`<?xml version="1.0"?><graphml/>`, none, `f:1: the XML element "graphml" is not SUMO's…`},

	{"NAME: two\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\nEOF\n", none, "1 0[0 0]; 2 0[3 4]"},
	{"NAME: one\nEDGE_WEIGHT_TYPE: GEO\nNODE_COORD_SECTION\n1 38.30 -20.45\n", none, "1 0[38.5N -20.75E]"},
}

const twoLinks = "a-b 0[1] 1[2]; b-c 0[3] 1[4]"

var seriesCases = []readCase{
	{"source,target,time,weight\na,b,0,1\nb,c,0,3\nb,a,1,2\nb,c,1,4\n", none, twoLinks},
	{"hour\tfrom\tto\tminutes_taken\n0\ta\tb\t1\n0\tb\tc\t3\n1\ta\tb\t2\n1\tb\tc\t4\n", none, twoLinks},
	{"a b 1 0\nb c 3 0\na b 2 1\nb c 4 1\n", text.Options{Time: "4"}, twoLinks},
	{"{\"site\": \"roof\", \"radios\": 3}\nt,src,dst,channel,pdr\n0,a,b,11,1\n0,b,c,11,3\n1,a,b,12,2\n1,b,c,12,4\n", none, twoLinks + `; warning f:2: the weights are taken from "pdr"…`},
	{"source,target,0,1\na,b,1,2\nb,c,3,4\n", none, twoLinks},
	{"Ends,,,Values\nsource,target,0,1\na,b,1,2\nb,c,3,4\n", none, twoLinks + "; warning f:1: skipped…"},
	{"source,target,0,1,2o\na,b,1,2,5\nb,c,3,4,6\n", none, twoLinks + `; warning f:1: the column "2o" is left out…`},
	{"u,v,1,0\na,b,2,1\nb,c,4,3\nc,b,4,3\n", none, twoLinks},
	{"n1,n2,h0,h1\na,b,1,2\nb,c,3,4\n", none, twoLinks},
	{"von,nach,h0,h1\na,b,1,2\nb,c,3,4\n", none, twoLinks},
	{"source,target,road,0,1\na,b,A1,1,2\nb,c,A2,3,4\n", text.Options{Source: "1", Target: "2"}, twoLinks},
	{"source,target,08:00,09:00,10:00\na,b,1,,3\na,b,2,2,\n", none, "a-b 08:00[1] 10:00[3]; a-b-2 08:00[2] 09:00[2]"},
	{"from;to;01/03/2021;13/03/2021\na;b;1,5;2\n", none, "a-b 01/03/2021[1.5] 13/03/2021[2]"},
	{"source,target,key,time,weight\na,b,,0,1\na,b,rail,0,1\n", none, "a-b 0[1]; a-b-rail 0[1]"},

	{"source,target,weight\na,b,1\n", none, `f:1: cannot tell which of the columns "source", "target", "weight" holds the times…`},
	{"source,target,time,p,q\na,b,0,1,2\n", none, `f:1: cannot tell which of the columns "source", "target", "time", "p", "q" holds the costs…`},
	{"a,b,0,1\na,b,1,2\n", none, "f:1: the file has no header; choose its columns by number…"},
	{"id,time,x,y\na,0,1,2\n", none, `f:1: the columns "id", "time", "x", "y" look like positions, which kmst track reads…`},
	{"a,b,0,1\na,b,1,2\n", text.Options{Source: "1", Target: "2"}, "f:1: the file has no header; choose its columns by number…"},
	{"a,b,2021-03-20,08:00,1\na,b,2021-03-20,09:00,2\n", none, "f:1: the file has no header; choose its columns by number…"},
	{"source,0,1\na,1,2\n", none, `f:1: cannot tell which of the columns "source", "0", "1" are the ends of a link…`},
	{"road,06:00,07:00\nA1,1,2\n", none, `f:1: cannot tell which of the columns "road", "06:00", "07:00" are the ends of a link…`},
	{"link,0,1,2\na-b,1,2,3\n", none, `f:1: cannot tell which of the columns "link", "0", "1", "2" are the ends of a link…`},
	{"target,h6,h7,h8\na,1,2,3\n", none, `f:1: cannot tell which of the columns "target", "h6", "h7", "h8" are the ends of a link…`},
	{"source,target,0,1\na,b,1,2\n", text.Options{Target: "goal"}, `f:1: --target: no column is named "goal"…`},
	{"source,target,1,1.0\na,b,1,2\n", none, `f:1: columns 3 and 4 are both named for the time "1.0"`},
	{"source,target,0,1\na,b,1,inf\n", none, `f:2: column "1": "inf" is not a finite number…`},
	{"source,target,0,1\na,b,1\n", none, "f:2: the row has 3 cells…"},
	{"source,target,time,weight\na,,0,1\n", none, `f:2: column "target": empty vertex name…`},
}

func TestTracks(t *testing.T)     { check(t, ReadTrack, trackCases) }
func TestSimulators(t *testing.T) { check(t, ReadTrack, simulatorCases) }
func TestSeries(t *testing.T)     { check(t, ReadSeries, seriesCases) }

// Quotes around its last cell keep a row from the quick scanner, and must change nothing.
func TestQuickRowsAreReadLikeOthers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	odd := []string{"", "NA", "1e2", "+3", "-0", " 4", "5 ", "x y", "'=1", "#7", "1.5.2", "0.12345678901234567890123", "nan"}
	for _, delimiter := range []string{",", "\t", ";", " "} {
		header := strings.Join([]string{"id", "time", "note", "x", "y"}, delimiter) + "\n"
		var plain, quoted strings.Builder
		for row := range handMadeRows + 1000 {
			cells := []string{fmt.Sprint("p", row%7), fmt.Sprint(row / 7), "-", fmt.Sprint(random.Float64()), fmt.Sprint(random.IntN(100) - 50)}
			if row > handMadeRows && random.IntN(4) == 0 {
				cells[random.IntN(4)] = odd[random.IntN(len(odd))]
			}
			start := strings.Join(cells[:4], delimiter) + delimiter
			fmt.Fprintf(&plain, "%s%s\n", start, cells[4])
			fmt.Fprintf(&quoted, "%s%q\n", start, cells[4])
		}
		opts := text.Options{SkipInvalid: true}
		got, want := show(ReadTrack, header+plain.String(), opts), show(ReadTrack, header+quoted.String(), opts)
		if got != want || !strings.HasPrefix(got, "p0 0[") {
			t.Errorf("with the delimiter %q, the readings differ or fail: %.200s", delimiter, got)
		}
	}
}

func TestTotalsBelowManyPoints(t *testing.T) {
	var file strings.Builder
	file.WriteString("name,x,y\n")
	for row := range 2 * handMadeRows {
		fmt.Fprintf(&file, "p%d,%d,0\n", row, row)
	}
	if got := show(ReadTrack, file.String()+"Total,7998000,0\n,,\n", none); strings.Contains(got, "Total") {
		t.Errorf("the reading ends in %s", got[len(got)-100:])
	}
}

// FuzzRead checks that any input gives a table that can be cut into frames, or an error that names its place.
func FuzzRead(f *testing.F) {
	for _, cases := range [][]readCase{trackCases, simulatorCases, seriesCases} {
		for _, c := range cases {
			f.Add(c.in, c.opts.Time, c.opts.Position, c.opts.SkipInvalid)
		}
	}
	f.Fuzz(func(t *testing.T, in, time, position string, skip bool) {
		for _, read := range []reader{ReadTrack, ReadSeries} {
			table, err := read(strings.NewReader(in), "f", text.Options{Time: time, Position: position, SkipInvalid: skip})
			if err != nil {
				filetest.CheckPlace(t, err, "f", in)
				continue
			}
			line, err := frames.NewTimeline(table, frames.Sampling{AllTimes: true})
			if err != nil {
				t.Fatal(err)
			}
			cursor := line.Cursor()
			var frame frames.Frame
			for k := range line.Times {
				cursor.Read(k, &frame)
				if len(frame.Present) == 0 {
					t.Fatalf("nothing is present at %s", table.FormatTime(frame.T))
				}
			}
		}
	})
}

// BenchmarkReadTrack reads a million rows, and cuts them into frames.
func BenchmarkReadTrack(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	var file strings.Builder
	file.WriteString("id,time,x,y\n")
	for row := range 1_000_000 {
		fmt.Fprintf(&file, "%d,%d,%.6f,%.6f\n", row%10_000, row/10_000, 100*random.Float64(), 100*random.Float64())
	}
	b.SetBytes(int64(file.Len()))
	for b.Loop() {
		table, err := ReadTrack(strings.NewReader(file.String()), "f", none)
		if err == nil {
			_, err = frames.NewTimeline(table, frames.Sampling{})
		}
		if err != nil {
			b.Fatal(err)
		}
	}
}
