package times

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

// Form is how a file writes its times. The zero value is plain numbers of an unknown unit.
type Form struct {
	style
	order      string
	mostPlaces int     // the most digits that any time had after its seconds; places is the fewest
	perSecond  float64 // units of time; 0 if not known
	dated      bool
}

// Numbers returns the form of plain numbers of which perSecond make a second.
func Numbers(perSecond float64) Form { return Form{perSecond: perSecond} }

// numberForm takes a number for Unix seconds, or thousandths of those and so on, if it then lies between 1980 and 2100.
func numberForm(t float64) Form {
	for perSecond := 1.0; perSecond <= 1e9; perSecond *= 1000 {
		if t >= 315532800*perSecond && t < 4102444800*perSecond {
			return Form{perSecond: perSecond, dated: true}
		}
	}
	return Form{}
}

func (s *style) isNumeric() bool { return s.date == noDate && s.clockParts == 0 }

// Second is how many units of time make a second, or 0 if that is not known.
func (f Form) Second() float64 { return f.perSecond }

// Dated reports whether times count from the start of 1970 in UTC.
func (f Form) Dated() bool { return f.dated }

// CheckTime refuses what no form could take for a time.
func CheckTime(s string) error {
	if _, err := text.ParseNumber(s); err != nil && !Looks(s) {
		return notTime(s)
	}
	return nil
}

// ParseTime reads a time that a user gives for a file of this form. A number is in the file's unit.
func (f Form) ParseTime(s string) (float64, error) {
	p, ok := scan(s)
	if !ok {
		t, _ := text.ParseNumber(s) // 0 after an error
		return t, CheckTime(s)
	}
	switch {
	case p.date != noDate && !f.dated:
		return 0, fmt.Errorf("%s is a date, and the file's times are not", text.Quote(s))
	case p.date == noDate && f.dated:
		return 0, fmt.Errorf("%s needs a date, since the file's times have one", text.Quote(s))
	case f.perSecond == 0:
		return 0, fmt.Errorf("%s is a time of day, and the file's times are plain numbers", text.Quote(s))
	}
	t, err := (&Column{Order: f.order}).seconds(&p, s)
	return f.units(t), err
}

// units converts seconds to the file's unit, which it takes for the second if it is not known.
func (f Form) units(seconds float64) float64 {
	if f.perSecond > 0 && f.perSecond < 1 {
		return seconds / math.Round(1/f.perSecond) // 1/3600 is not exact, but 3600 is
	}
	return seconds * cmp.Or(f.perSecond, 1)
}

// Format writes a time as the file did. It adds what the file left out where the time
// needs it, down to the millisecond.
func (f Form) Format(t float64) string {
	const year9000 = 2.2e11
	if f.isNumeric() || !(math.Abs(t) < year9000) || f.date == noDate && t < 0 {
		return formatNumber(t)
	}
	// A float64 holds today's Unix time to the microsecond.
	places := min(max(f.mostPlaces, 3), 6)
	whole, power := math.Floor(t), math.Pow10(places)
	ticks := math.Round((t - whole) * power)
	if ticks == power {
		whole, ticks = whole+1, 0
	}
	fraction := strings.TrimRight(strconv.Itoa(int(power + ticks))[1:], "0")
	fraction += strings.Repeat("0", max(0, f.places-len(fraction)))
	seconds := int64(whole) + int64(f.offset)
	if f.date == noDate {
		return f.clock(seconds, fraction)
	}
	date := time.Unix(seconds, 0).UTC()
	sinceMidnight := int64(3600*date.Hour() + 60*date.Minute() + date.Second())
	if f.clockParts == 0 && sinceMidnight == 0 && fraction == "" {
		return date.Format(f.dateLayout(date.Day() != 1))
	}
	return date.Format(f.dateLayout(true)) + cmp.Or(f.joiner, " ") + f.clock(sinceMidnight, fraction) + f.zone
}

func formatNumber(t float64) string {
	if size := math.Abs(t); size != 0 && (size < 1e-6 || size >= 1e21) {
		return strconv.FormatFloat(t, 'g', -1, 64)
	}
	return string(text.AppendShortest(nil, t))
}

// dateLayout returns the layout of the date for package time.
func (f Form) dateLayout(needsDay bool) string {
	year, month, day := "2006", "01", "02"
	if f.shortYear {
		year = "06"
	}
	if f.bareDate {
		month, day = "1", "2"
	}
	parts := []string{day, month, year}
	switch {
	case f.date == nameDay:
		return "Jan " + day + ", " + year
	case f.date == dayName:
		parts[1] = "Jan"
	case f.date == yearFirst && f.noDay && !needsDay:
		parts = []string{year, month}
	case f.date == yearFirst:
		parts = []string{year, month, day}
	case f.order == MonthFirst:
		parts = []string{month, day, year}
	}
	return strings.Join(parts, f.separator)
}

// clock writes the seconds since midnight, and the digits of their fraction.
func (f Form) clock(seconds int64, fraction string) string {
	hour, minute, second := seconds/3600, seconds/60%60, seconds%60
	colon, half, width := ":", "", 2
	if f.isCompact() {
		colon = ""
	}
	if f.twelveHour {
		half = [...]string{" AM", " PM"}[hour/12%2]
		hour = (hour+11)%12 + 1
	}
	if f.bareHour && colon != "" {
		width = 1
	}
	clock := fmt.Sprintf("%0*d%s%02d", width, hour, colon, minute)
	if f.clockParts == 3 || second != 0 || fraction != "" {
		clock += fmt.Sprintf("%s%02d", colon, second)
	}
	if fraction != "" {
		clock += "." + fraction
	}
	return clock + half
}
