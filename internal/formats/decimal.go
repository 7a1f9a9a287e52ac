package formats

import (
	"fmt"
	"strings"
)

// decimalMark follows the decimal mark of a delimited file, which may be a
// point or a comma but not both.
type decimalMark struct {
	mark    byte   // 0 until a number has one
	first   string // that number
	line    int    // and its line
	certain bool   // some number's mark cannot be a thousands separator
}

func (d *decimalMark) parse(s string, line int) (float64, error) {
	mark := byte('.')
	at := strings.IndexByte(s, mark)
	if at < 0 {
		mark = ','
		if at = strings.IndexByte(s, mark); at < 0 {
			return ParseNumber(s)
		}
	}
	x, err := parseNumber(s, mark)
	if err != nil {
		return 0, err
	}
	if d.mark == 0 {
		d.mark, d.first, d.line = mark, s, line
	}
	if mark != d.mark {
		return 0, fmt.Errorf("%s and %s on line %d mix point and comma; use one decimal mark and no thousands separators",
			show(s), show(d.first), d.line)
	}
	d.certain = d.certain || !mayBeThousands(s[:at], s[at+1:])
	return x, nil
}

func mayBeThousands(before, after string) bool {
	before = strings.TrimLeft(before, "+-")
	return len(before) >= 1 && len(before) <= 3 && before[0] != '0' && len(after) == 3 && isDigits(after)
}

// finish deals with a file in which every mark could separate thousands, as in
// 1,234. Semicolons go with decimal commas and other delimiters with decimal
// points, but either mark is common between semicolons.
func (d *decimalMark) finish(g *graphFile, delimiter byte) error {
	switch {
	case d.mark == 0 || d.certain:
	case delimiter == ';':
		g.warn(d.line, fmt.Sprintf("%s is read as a decimal fraction; if the mark separates thousands, remove it", show(d.first)))
	case d.mark == ',':
		return g.errorAt(d.line, fmt.Errorf("%s is ambiguous; write %s or %s", show(d.first),
			strings.Replace(d.first, ",", ".", 1), strings.Replace(d.first, ",", "", 1)))
	}
	return nil
}
