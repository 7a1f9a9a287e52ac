package unpack

import (
	"encoding/xml"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/kinetic-mst/kmst/internal/files/markup"
	"github.com/kinetic-mst/kmst/internal/files/pattern"
)

// numberStyle is what a number in a sheet stands for. Only its format tells a date from a number.
type numberStyle int

const (
	plainNumber numberStyle = iota
	date                    // days since the workbook's epoch
	instant                 // the same, shown with the time of day
	duration                // days, shown as hours and minutes
)

// builtInStyle returns the style of a format that a workbook names only by its number.
func builtInStyle(id int) numberStyle {
	switch {
	case id >= 14 && id <= 17, id >= 27 && id <= 31, id == 36, id >= 50 && id <= 58:
		return date
	case id == 22:
		return instant
	case id >= 18 && id <= 21, id >= 32 && id <= 35, id >= 45 && id <= 47:
		return duration
	}
	return plainNumber
}

// formatLiteral matches the parts of a format that stand for no part of a date: text, padding, colours and locales.
var formatLiteral = pattern.New(`"[^"]*"|[\\_*].|\[[^\]]*[^\]hms][^\]]*\]|general`)

func styleOf(format string) numberStyle {
	format = formatLiteral().ReplaceAllString(strings.ToLower(format), "")
	switch hasDate, hasTime := strings.ContainsAny(format, "yd"), strings.ContainsAny(format, "hs"); {
	case hasDate && hasTime:
		return instant
	case hasDate:
		return date
	case hasTime:
		return duration
	}
	return plainNumber
}

func (w *workbook) readStyles(part string) error {
	custom := map[string]numberStyle{}
	return w.readPart(part, func(x *markup.Reader, e xml.StartElement) error {
		switch e.Name.Local {
		case "numFmts":
			return x.Find("numFmt", func(e xml.StartElement) error {
				custom[markup.Attribute(e, "numFmtId")] = styleOf(markup.Attribute(e, "formatCode"))
				return x.Skip()
			})
		case "cellXfs":
			return x.Find("xf", func(e xml.StartElement) error {
				id := markup.Attribute(e, "numFmtId")
				style, isCustom := custom[id]
				if number, err := strconv.Atoi(id); err == nil && !isCustom {
					style = builtInStyle(number)
				}
				w.styles = append(w.styles, style)
				return x.Skip()
			})
		}
		return x.Skip()
	})
}

// numberText returns a number as it is stored, however few digits the sheet shows. A date is written as in ISO 8601.
func (w *workbook) numberText(stored string, style numberStyle) string {
	const lastDay, millisecondsPerDay = 2958465, 86_400_000
	days, err := strconv.ParseFloat(stored, 64)
	switch {
	case err != nil:
		return stored
	case style == plainNumber || !(days >= 0 && days <= lastDay):
		if strings.ContainsAny(stored, ".eE") {
			return string(appendNumber(nil, days))
		}
		return stored // a long id keeps its digits
	}
	milliseconds := int64(math.Round(days * millisecondsPerDay))
	if style == duration {
		return fmt.Sprintf("%02d:%s", milliseconds/time.Hour.Milliseconds(), time.UnixMilli(milliseconds).UTC().Format("04:05.999"))
	}
	t := time.UnixMilli(w.epoch(days).UnixMilli() + milliseconds)
	if style == date && milliseconds%millisecondsPerDay == 0 {
		return string(appendDate(nil, t))
	}
	return string(appendInstant(nil, t))
}

// epoch returns day 0. Excel counts a 29 February 1900, as day 60, which never was.
func (w *workbook) epoch(days float64) time.Time {
	switch {
	case w.from1904:
		return time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	case days < 60:
		return time.Date(1899, time.December, 31, 0, 0, 0, 0, time.UTC)
	}
	return time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
}
