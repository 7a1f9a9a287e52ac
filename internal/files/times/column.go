package times

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

// The orders of a date whose year comes last.
const (
	DayFirst   = "day-first"
	MonthFirst = "month-first"
)

// Orders are the values of the flag --dates.
var Orders = []string{DayFirst, MonthFirst}

// ErrOrder is the cause of the error for a date that fits both orders, while the order is not known.
var ErrOrder = errors.New("give --dates day-first or --dates month-first")

// Looks reports whether s has the shape of a date or a time of day, though it may be no real one.
func Looks(s string) bool {
	_, ok := scan(s)
	return ok
}

// IsDate reports whether s has the shape of a date, with or without a time.
func IsDate(s string) bool {
	p, ok := scan(s)
	return ok && p.date != noDate
}

// Column reads the times of one file, which must be all numbers, all times of day or all dates.
// The zero value is ready, and finds the order of day and month from the dates.
type Column struct {
	// Order is one of [Orders], or empty until a date has shown it.
	Order string
	// Number, unless nil, reads the times that are numbers, in place of [text.ParseNumber].
	Number func(s string) (float64, error)

	form    Form
	first   string // the first time that was read
	witness string // the date that showed the order
	// compact says that the times so far are numbers, and that each could be a date such as 20210320.
	compact bool
}

// Settle takes in what s shows of the order of day and month. It reports false if s fits both orders
// and none is known yet. A reader may then look further before it calls [Column.Parse].
func (c *Column) Settle(s string) bool {
	if c.Order != "" {
		return true
	}
	p, ok := scan(s)
	return !ok || c.settle(&p, s)
}

func (c *Column) settle(p *stamp, s string) bool {
	switch {
	case c.Order != "" || p.date != yearLast || p.day > 12 && p.month > 12:
		return true
	case p.month > 12:
		c.Order = MonthFirst
	case p.day > 12 || p.separator == ".": // nobody writes the month first between points
		c.Order = DayFirst
	default:
		return p.day == p.month
	}
	c.witness = strings.Clone(s)
	return true
}

// Parse returns the time that s stands for.
func (c *Column) Parse(s string) (float64, error) {
	if c.first != "" && c.form.isNumeric() {
		t, err := c.number(s)
		if err != nil && Looks(s) {
			return 0, c.unlike(s)
		}
		c.compact = c.compact && (err != nil || isCompactDate(s))
		return t, err
	}
	p, ok := scan(s)
	switch {
	case !ok && c.first != "":
		return 0, c.unlike(s)
	case !ok:
		return c.firstNumber(s)
	case c.first != "" && (p.date == noDate) != (c.form.date == noDate):
		return 0, c.unlike(s)
	}
	t, err := c.seconds(&p, s)
	if err != nil {
		return 0, err
	}
	if c.first == "" {
		c.first, c.form = strings.Clone(s), Form{style: p.style, perSecond: 1, dated: p.date != noDate}
		c.form.zone = strings.Clone(p.zone)
	}
	c.form.bareDate = c.form.bareDate || p.bareDate
	c.form.bareHour = c.form.bareHour || p.bareHour
	c.form.places, c.form.mostPlaces = min(c.form.places, p.places), max(c.form.mostPlaces, p.places)
	return t, nil
}

func (c *Column) number(s string) (float64, error) {
	if c.Number != nil {
		return c.Number(s)
	}
	return text.ParseNumber(s)
}

func (c *Column) firstNumber(s string) (float64, error) {
	t, err := c.number(s)
	switch {
	case err == nil:
		c.first, c.form, c.compact = strings.Clone(s), numberForm(t), isCompactDate(s)
	case !text.LooksNumeric(s):
		err = notTime(s)
	}
	return t, err
}

func notTime(s string) error {
	return fmt.Errorf("%s is not a time; write a number, 08:30, 2021-03-20 or 2021-03-20T08:30:00Z", text.Quote(s))
}

func (c *Column) unlike(s string) error {
	return fmt.Errorf("%s is not a time like the first, %s", text.Quote(s), text.Quote(c.first))
}

// seconds returns the time of the stamp p, which was scanned from s.
func (c *Column) seconds(p *stamp, s string) (float64, error) {
	if !c.settle(p, s) {
		return 0, fmt.Errorf("%s could have the day or the month first; %w", text.Quote(s), ErrOrder)
	}
	t, ok := p.seconds(c.Order == MonthFirst)
	if ok {
		return t, nil
	}
	switch _, reversed := p.seconds(c.Order != MonthFirst); {
	case !reversed:
		return 0, fmt.Errorf("there is no such time as %s", text.Quote(s))
	case c.witness != "":
		return 0, fmt.Errorf("%s is not %s, as %s is", text.Quote(s), c.Order, text.Quote(c.witness))
	}
	return 0, fmt.Errorf("%s is not %s, as --dates says", text.Quote(s), c.Order)
}

// Numeric reports whether the times are known to be numbers.
func (c *Column) Numeric() bool { return c.first != "" && c.form.isNumeric() }

// MayBeDates reports whether the times were read as numbers, although each could be a date such as 20210320.
func (c *Column) MayBeDates() bool { return c.compact }

func isCompactDate(s string) bool {
	date, err := time.Parse("20060102", s)
	return err == nil && date.Year() >= 1900 && date.Year() < 2100
}

// Form returns how the times so far were written.
func (c *Column) Form() Form {
	form := c.form
	form.order = c.Order
	return form
}
