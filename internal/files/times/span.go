package times

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

const (
	minute = 60
	hour   = 60 * minute
	day    = 24 * hour
)

// unitMilliseconds has the units of a duration. They are in milliseconds so that all are whole.
var unitMilliseconds = map[string]float64{
	"ms": 1, "millisecond": 1, "millis": 1,
	"s": 1000, "sec": 1000, "second": 1000,
	"m": 1000 * minute, "min": 1000 * minute, "minute": 1000 * minute,
	"h": 1000 * hour, "hr": 1000 * hour, "hour": 1000 * hour,
	"d": 1000 * day, "day": 1000 * day,
	"w": 7000 * day, "week": 7000 * day,
}

func unitOf(word string) (milliseconds float64) {
	if size, known := unitMilliseconds[word]; known {
		return size
	}
	return unitMilliseconds[strings.TrimSuffix(word, "s")]
}

var (
	durationTerm = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^(\d+\.?\d*|\.\d+) ?([a-z]+) ?`)
	})
	lastWord = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`([a-z]+)\W*$`)
	})
)

// Named returns the form with the unit that ends the name of its column, as in "hour" or "time (ms)",
// if its own unit is not known.
func (f Form) Named(column string) Form {
	word := lastWord().FindStringSubmatch(strings.ToLower(column))
	if f.perSecond == 0 && word != nil && unitOf(word[1]) > 0 {
		f.perSecond = 1000 / unitOf(word[1])
	}
	return f
}

// ParseSpan reads a length of time for a file of this form. That is a number in the file's unit,
// or a duration such as 90s, 1h30m, 7d or 00:15. If the file's unit is not known, it is taken for the second.
func (f Form) ParseSpan(s string) (float64, error) {
	if span, err := text.ParseNumber(s); err == nil && span >= 0 {
		return span, nil
	}
	if p, ok := scan(s); ok && p.date == noDate && !p.twelveHour {
		if seconds, valid := p.seconds(false); valid {
			return f.units(seconds), nil
		}
	}
	milliseconds := 0.0
	for rest := s; ; {
		term := durationTerm().FindStringSubmatch(rest)
		if term == nil || unitOf(term[2]) == 0 {
			return 0, fmt.Errorf("%s is not a length of time; write a number that is not negative, or a duration such as 20s, 5m, 2h or 7d", text.Quote(s))
		}
		// Moving the point in the text keeps 1.1s from becoming 1100.0000000000002 ms.
		thousandths, _ := strconv.ParseFloat(term[1]+"e3", 64) // +Inf if it is too large
		milliseconds += thousandths * unitOf(term[2]) / 1000
		rest = rest[len(term[0]):]
		switch {
		case math.IsInf(milliseconds, 0):
			return 0, fmt.Errorf("%s is too long", text.Quote(s))
		case rest == "" && f.perSecond >= 1000:
			return milliseconds * (f.perSecond / 1000), nil
		case rest == "":
			return f.units(milliseconds / 1000), nil
		}
	}
}

// FormatSpan writes a length of time as [Form.ParseSpan] reads it, to the millisecond or to six digits.
func (f Form) FormatSpan(span float64) string {
	seconds := span / f.perSecond
	if f.perSecond == 0 || !(seconds >= 0.001 && seconds < 1e12) {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(span, 'e', 5, 64), 64)
		return formatNumber(rounded)
	}
	left := int64(math.Round(1000 * seconds))
	written := ""
	for _, unit := range [...]string{"d", "h", "m"} {
		if size := int64(unitMilliseconds[unit]); left >= size {
			written += strconv.FormatInt(left/size, 10) + unit
			left %= size
		}
	}
	if left > 0 {
		written += formatNumber(float64(left)/1000) + "s"
	}
	return written
}
