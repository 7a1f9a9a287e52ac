package times

import (
	"errors"
	"math"
	"strings"
	"testing"
)

// The times of this file are from `date -u -d … +%s`.
const march20 = 1616198400 // 2021-03-20T00:00:00Z

var spellings = []struct {
	text  string
	t     float64
	later string // 90.5 units later
}{
	{"12.5", 12.5, "103"},
	{"1616198400000", 1616198400000, "1616198400090.5"},
	{"08:30", 30600, "08:31:30.5"},
	{"8:30:05", 30605, "8:31:35.5"},
	{"25:00", 90000, "25:01:30.5"},
	{"12:05 AM", 300, "12:06:30.5 AM"},
	{"2021-03", march20 - 19*day, "2021-03-01 00:01:30.5"},
	{"2021-03-20", march20, "2021-03-20 00:01:30.5"},
	{"2021/3/20 7:05", march20 + 25500, "2021/3/20 7:06:30.5"},
	{"2021-03-20T00:22:01Z", march20 + 1321, "2021-03-20T00:23:31.5Z"},
	{"2021-03-20 00:00:00.100", march20 + 0.1, "2021-03-20 00:01:30.600"},
	{"2021-03-20T05:30:00+05:30", march20, "2021-03-20T05:31:30.5+05:30"},
	{"2021-03-19 16:00:00 -0800", march20, "2021-03-19 16:01:30.5 -0800"},
	{"2021-03-20 00:00:00 UTC", march20, "2021-03-20 00:01:30.5 UTC"},
	{"20210320T002201Z", march20 + 1321, "20210320T002331.5Z"},
	{"1969-12-31 23:59:59.25", -0.75, "1970-01-01 00:01:29.75"},
	{"20/03/2021 00:22", march20 + 1320, "20/03/2021 00:23:30.5"},
	{"3/20/21 1:00 PM", march20 + 13*hour, "3/20/21 1:01:30.5 PM"},
	{"01.03.2021", march20 - 19*day, "01.03.2021 00:01:30.5"},
	{"20-Mar-21", march20, "20-Mar-21 00:01:30.5"},
	{"Mar 20, 2021 00:22", march20 + 1320, "Mar 20, 2021 00:23:30.5"},
}

func TestTimesAreWrittenAsTheyWereRead(t *testing.T) {
	for _, c := range spellings {
		var column Column
		got, err := column.Parse(c.text)
		form := column.Form()
		if err != nil || got != c.t || form.Format(got) != c.text || form.Format(got+90.5) != c.later {
			t.Errorf("%s: got %v, %v, written as %s and %s", c.text, got, err, form.Format(got), form.Format(got+90.5))
		}
		if again, err := form.ParseTime(c.later); err != nil || math.Abs(again-c.t-90.5) > 1e-6 {
			t.Errorf("%s as a flag: got %v, %v", c.later, again, err)
		}
	}
}

func TestFaultsOfAColumn(t *testing.T) {
	for want, cells := range map[string][]string{
		`"noon" is not a time; write`:                     {"noon"},
		`"NaN" is not a finite number`:                    {"NaN"},
		`no such time as "2021-02-29"`:                    {"2021-02-29"},
		`no such time as "08:60"`:                         {"08:60"},
		`no such time as "2021-01-01 24:01"`:              {"2021-01-01 24:01"},
		`no such time as "13/13/2021"`:                    {"13/13/2021"},
		`"2021-01-01 10:00 CET" is not a time`:            {"2021-01-01 10:00 CET"},
		`"5" is not a time like the first, "08:00"`:       {"08:00", "5"},
		`"08:00" is not a time like the first, "5"`:       {"5", "08:00"},
		`"08:00" is not a time like the first, "2021-01"`: {"2021-01", "08:00"},
		`"03/20/2021" is not day-first, as "20/03/2021"`:  {"20/03/2021", "03/20/2021"},
		`or the month first; give --dates`:                {"01/01/2021", "01/02/2021"},
	} {
		var column Column
		var err error
		for _, cell := range cells {
			_, err = column.Parse(cell)
		}
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", cells, err, want)
		}
	}
}

func TestALaterDateSettlesTheOrder(t *testing.T) {
	var column Column
	if _, err := column.Parse("03/01/2021"); column.Settle("03/01/2021") || !errors.Is(err, ErrOrder) {
		t.Fatalf("a date that fits both orders gives %v", err)
	}
	column.Settle("03/20/2021")
	if got, err := column.Parse("03/01/2021"); err != nil || got != march20-19*day {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestFlagsAreInTheUnitOfTheFile(t *testing.T) {
	milliseconds, hours := numberForm(1000*march20), Form{}.Named("Time [hours]")
	for _, c := range []struct {
		form    Form
		text    string
		span    float64
		written string
	}{
		{Form{}, "0.25", 0.25, "0.25"},
		{Form{}, "2m", 120, "120"},
		{Numbers(1), "1.1s", 1.1, "1.1s"},
		{Numbers(1), "1d1h 30min", day + 5400, "1d1h30m"},
		{Numbers(1), "00:15", 900, "15m"},
		{milliseconds, "1.1s", 1100, "1.1s"},
		{milliseconds, "60", 60, "0.06s"},
		{hours, "6 minutes", 0.1, "6m"},
	} {
		if got, err := c.form.ParseSpan(c.text); err != nil || got != c.span || c.form.FormatSpan(got) != c.written {
			t.Errorf("%s: got %v, %v, written as %s", c.text, got, err, c.form.FormatSpan(got))
		}
	}
	for _, bad := range []string{"", "-1", "5x", "1h5", "inf", "2021-03-20"} {
		if got, err := Numbers(1).ParseSpan(bad); err == nil {
			t.Errorf("%q is read as %v", bad, got)
		}
	}
	if got, err := milliseconds.ParseTime("2021-03-20"); err != nil || got != 1000*march20 {
		t.Errorf("a date for a file of milliseconds: got %v, %v", got, err)
	}
	if got, err := hours.ParseTime("08:30"); err != nil || got != 8.5 {
		t.Errorf("a time of day for a file of hours: got %v, %v", got, err)
	}
	if got, err := (Form{}).ParseTime("2021-03-20"); err == nil {
		t.Errorf("a date for a file of plain numbers is read as %v", got)
	}
}

// FuzzTimes checks that whatever is read is finite, and is written so that it reads the same.
func FuzzTimes(f *testing.F) {
	for _, c := range spellings {
		f.Add(c.text)
	}
	f.Add("20210320T8") // without a colon after it, an hour must be written with both its digits
	f.Fuzz(func(t *testing.T, s string) {
		if span, err := Numbers(1).ParseSpan(s); err == nil && (math.IsInf(span, 0) || !(span >= 0)) {
			t.Fatalf("the span is %v", span)
		}
		var column Column
		at, err := column.Parse(s)
		if err != nil || at < -6e10 { // a zone or rounding can lead from the year 0 to one that has no spelling
			return
		}
		form := column.Form()
		if again, err := form.ParseTime(form.Format(at)); !form.shortYear && (err != nil || math.Abs(again-at) > 1e-3) {
			t.Fatalf("%v is written as %s, which gives %v, %v", at, form.Format(at), again, err)
		}
	})
}
