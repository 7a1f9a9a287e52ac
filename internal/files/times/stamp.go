package times

import (
	"math"
	"strings"
	"time"
)

// dateStyle is the order of the parts of a date.
type dateStyle uint8

const (
	noDate    dateStyle = iota
	yearFirst           // 2021-03-20, or without the day
	yearLast            // 20/03/2021 or 03/20/2021
	dayName             // 20 Mar 2021
	nameDay             // Mar 20, 2021
)

// style is how a date or a time of day is spelt.
type style struct {
	date       dateStyle
	separator  string // between the parts of the date; "" in 20210320T0022
	noDay      bool
	shortYear  bool
	bareDate   bool   // a day or a month lacks its leading zero
	bareHour   bool   // an hour does
	joiner     string // between the date and the time
	clockParts int    // how many of hours, minutes and seconds are written
	places     int    // of the seconds
	twelveHour bool
	zone       string // as written, with any space before it
	offset     int    // of the zone, in seconds east of Greenwich
}

// stamp is a date, a time of day or both, cut into numbers that are not yet checked.
type stamp struct {
	style
	// With the year last, these are in the order day, month, year, which may be the wrong one.
	day, month, year     int
	hour, minute, second int
	fraction             string // the digits after the point
}

// scanner is the rest of a text. After a step that fails, bad stays set.
type scanner struct {
	rest string
	bad  bool
}

func (s *scanner) take(prefix string) bool {
	rest, found := strings.CutPrefix(s.rest, prefix)
	s.rest = rest
	return found
}

// takeAny takes the first of the prefixes that the text has, and returns it or "".
func (s *scanner) takeAny(prefixes ...string) string {
	for _, prefix := range prefixes {
		if s.take(prefix) {
			return prefix
		}
	}
	return ""
}

func (s *scanner) need(prefix string) { s.bad = !s.take(prefix) || s.bad }

// digits counts the digits that come next.
func (s *scanner) digits() (count int) {
	for count < len(s.rest) && s.rest[count]-'0' <= 9 {
		count++
	}
	return count
}

// number takes from least to most digits.
func (s *scanner) number(least, most int) (n int) {
	count := min(s.digits(), most)
	for _, digit := range []byte(s.rest[:count]) {
		n = 10*n + int(digit-'0')
	}
	s.rest, s.bad = s.rest[count:], s.bad || count < least
	return n
}

// monthName takes an English month, whole or as three letters, and returns 0 if there is none.
func (s *scanner) monthName() int {
	for month := time.January; month <= time.December && s.digits() == 0; month++ {
		for _, name := range [...]string{month.String(), month.String()[:3]} {
			if len(s.rest) >= len(name) && strings.EqualFold(s.rest[:len(name)], name) {
				s.rest = s.rest[len(name):]
				return int(month)
			}
		}
	}
	return 0
}

// scan cuts up a text, and reports whether it has the shape of a date or a time of day.
func scan(text string) (p stamp, ok bool) {
	s := scanner{rest: text}
	if count := s.digits(); count == 0 || !strings.HasPrefix(text[count:], ":") {
		p.scanDate(&s)
		if s.rest == "" {
			return p, !s.bad
		}
		p.joiner = s.takeAny("T", " ", ", ", "_")
		s.bad = s.bad || p.joiner == "" || p.noDay
		s.rest = strings.TrimLeft(s.rest, " ")
	}
	p.scanClock(&s)
	if p.date != noDate {
		p.scanZone(&s)
	}
	return p, !s.bad && s.rest == ""
}

func (p *stamp) scanDate(s *scanner) {
	part := func() int {
		p.bareDate = p.bareDate || s.digits() == 1
		return s.number(1, 2)
	}
	switch count := s.digits(); {
	case count == 8 && strings.HasPrefix(s.rest[count:], "T"):
		p.date = yearFirst
		p.year, p.month, p.day = s.number(4, 4), s.number(2, 2), s.number(2, 2)
		return
	case count == 4:
		p.date, p.year = yearFirst, s.number(4, 4)
		p.separator = s.takeAny("-", "/", ".")
		p.month, p.day = part(), 1
		p.noDay = !s.take(p.separator)
		if !p.noDay {
			p.day = part()
		}
		// 2021.03 is a number.
		s.bad = s.bad || p.separator == "" || p.noDay && p.separator == "."
		return
	case count == 0:
		p.date, p.month = nameDay, s.monthName()
		s.bad = p.month == 0
		s.need(" ")
		p.day = part()
		s.take(",")
		s.need(" ")
	default:
		p.date, p.day = dayName, part()
		p.separator = s.takeAny("-", "/", ".", " ")
		p.month = s.monthName()
		if p.month == 0 {
			p.date, p.month = yearLast, part()
		}
		s.bad = s.bad || p.separator == "" || p.date == yearLast && p.separator == " "
		s.need(p.separator)
	}
	p.scanLastYear(s)
}

// scanLastYear takes two digits for a year from 1969 to 2068, as POSIX does.
func (p *stamp) scanLastYear(s *scanner) {
	p.shortYear = s.digits() == 2
	if !p.shortYear {
		p.year = s.number(4, 4)
		return
	}
	p.year = 1969 + (s.number(2, 2)+31)%100
}

func (p *stamp) scanClock(s *scanner) {
	colon, hourDigits := ":", 2
	switch {
	case p.date == noDate:
		hourDigits = 6 // timetables and stopwatches go on past 24
	case p.isCompact():
		colon = ""
	}
	p.bareHour = s.digits() == 1
	p.hour, p.clockParts = s.number(1, hourDigits), 1
	for _, part := range [...]*int{&p.minute, &p.second} {
		if !s.take(colon) || colon == "" && s.digits() == 0 {
			break
		}
		*part = s.number(2, 2)
		p.clockParts++
	}
	if p.clockParts == 3 && s.takeAny(".", ",") != "" {
		p.places = s.digits()
		p.fraction, s.rest = s.rest[:p.places], s.rest[p.places:]
	}
	if s.rest == "" {
		return
	}
	if half := s.takeAny(" AM", " PM", " am", " pm", "AM", "PM", "am", "pm"); half != "" {
		p.twelveHour, s.bad = true, s.bad || p.hour < 1 || p.hour > 12
		p.hour %= 12
		if strings.ContainsAny(half, "Pp") {
			p.hour += 12
		}
	}
}

func (p *stamp) scanZone(s *scanner) {
	if s.rest == "" {
		return
	}
	p.zone = s.rest
	s.take(" ")
	named := s.takeAny("Z", "z", "UTC", "GMT") != ""
	sign := s.takeAny("+", "-")
	if sign == "" {
		s.bad = s.bad || !named
		return
	}
	hours, minutes := s.number(1, 2), 0
	if s.take(":") || s.digits() > 0 {
		minutes = s.number(2, 2)
	}
	p.offset, s.bad = 3600*hours+60*minutes, s.bad || hours > 23 || minutes > 59
	if sign == "-" {
		p.offset = -p.offset
	}
}

func (s *style) isCompact() bool { return s.date == yearFirst && s.separator == "" }

// seconds returns the time of a stamp, and reports whether the calendar and the clock have it.
func (p *stamp) seconds(monthFirst bool) (t float64, ok bool) {
	whole := int64(p.hour)*3600 + int64(60*p.minute+p.second-p.offset)
	ok = p.minute < 60 && p.second <= 60 // 60 is a leap second
	if p.date != noDate {
		day, month := p.day, p.month
		if p.date == yearLast && monthFirst {
			day, month = month, day
		}
		midnight := time.Date(p.year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
		whole += midnight.Unix()
		ok = ok && month >= 1 && month <= 12 && midnight.Day() == day && (p.hour < 24 || p.hour == 24 && p.minute+p.second == 0)
	}
	digits := strings.TrimRight(p.fraction[:min(len(p.fraction), 9)], "0")
	fraction, power := float64((&scanner{rest: digits}).number(0, 9)), math.Pow10(len(digits))
	// While the dividend is exact, the result is that of reading the same time as a number.
	if scaled := float64(float64(whole) * power); math.Abs(scaled) < 1<<52 {
		return (scaled + fraction) / power, ok
	}
	return float64(whole) + fraction/power, ok
}
