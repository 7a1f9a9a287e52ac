package kmst_test

import (
	"errors"
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst"
)

func TestFrameReport(t *testing.T) {
	const tolls = "source,target,0,10\na,b,1,1\nb,c,2,6\na,c,6,2\n"
	run := func(report *kmst.FrameReport, most int) (records []kmst.FrameRecord, err error) {
		for record, err := range kmst.Series(t.Context(), kmst.ReadSamples(strings.NewReader(tolls), "tolls.csv", kmst.ReadOptions{}), kmst.FrameOptions{Quiet: true, Report: report}) {
			if err != nil || len(records) == most {
				return records, err
			}
			records = append(records, record)
		}
		return records, nil
	}
	report := &kmst.FrameReport{Name: "Tolls"}
	if err := report.Write(io.Discard, ""); !errors.Is(err, kmst.ErrInvalid) {
		t.Errorf("a report without a run gave %v", err)
	}
	want, _ := run(nil, 9)
	if got, err := run(report, 9); err != nil || len(got) != 3 || !reflect.DeepEqual(got, want) {
		t.Errorf("with a report, got %v and %v, want %v", got, err, want)
	}
	check := func(warning string, parts ...string) {
		t.Helper()
		var page strings.Builder
		if err := report.Write(&page, warning); err != nil {
			t.Fatal(err)
		}
		for _, part := range parts {
			if !strings.Contains(page.String(), part) {
				t.Errorf("the page lacks %s", part)
			}
		}
	}
	check("", `"name":"Tolls"`, `"peak":[5,4]`, `{"t":5,"forest":[`)

	_, _ = run(report, 0)
	check("cut short", `"failure":"cut short"`, `"frames":1,`, `"answers":null`)

	report.Coordinates = map[string][2]float64{"elsewhere": {}}
	if _, err := run(report, 9); !errors.Is(err, kmst.ErrNoVertex) {
		t.Errorf("useless coordinates gave %v", err)
	}
}
