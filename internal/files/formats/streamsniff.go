package formats

import (
	"errors"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

const (
	streamNative        = "kmst"
	streamDynGraphLab   = "dyngraphlab"
	streamRequests      = "dp-kruskal"
	streamSNAP          = "snap"
	streamSocioPatterns = "sociopatterns"

	adviceRun    = "read it with kmst run --ops"
	adviceStream = adviceRun + ", or give --format edgelist if it is a graph"
)

// StreamFormats are the values of [StreamOptions.Format].
var StreamFormats = []string{streamNative, streamDynGraphLab, streamRequests, formatKONECT, streamSNAP, streamSocioPatterns}

var dynGraphLabHeader = regexp.MustCompile(`^#\s*(\d+)\s+\d+\s*$`)

// isUnixTime reports whether s could be seconds between 1980 and 2100.
func isUnixTime(s string) bool {
	x, _ := ParseNumber(s) // 0 after an error
	return x >= 315532800 && x < 4102444800
}

// streamFormat goes by the first row and the comment above it, so that a
// conversation is never kept waiting. It returns "" if they do not tell.
func streamFormat(comment string, row []string, expires bool) string {
	last := len(row) - 1
	switch {
	case last < 0:
		return ""
	case strings.HasPrefix(row[0], "%"):
		return formatKONECT
	case last > 1 && last < 4 && isUnixTime(row[last]) && !isUnixTime(row[0]) && !isVerb(row[0]):
		return streamSNAP
	case !looksNumeric(row[0]):
		return streamNative
	case isUpdate(row) && dynGraphLabHeader.MatchString(comment):
		return streamDynGraphLab
	case last == 2 && isUnixTime(row[0]) && !isUnixTime(row[2]),
		last > 2 && !looksNumeric(row[3]) && !isRequest(row) && (isUnixTime(row[0]) || !isUnixTime(row[2])):
		return streamSocioPatterns
	case last == 3 && expires && !isUnixTime(row[2]):
		return streamSNAP
	case isRequest(row):
		return streamRequests
	}
	return ""
}

func isUpdate(row []string) bool {
	return (len(row) == 3 || len(row) == 4) && (row[0] == "0" || row[0] == "1")
}

func isRequest(row []string) bool {
	return len(row) == 1 && (row[0] == "4" || row[0] == "5") || len(row) == 4 && (row[0] == "1" || row[0] == "2" || row[0] == "3")
}

// sampledFormat is for a file whose first row does not tell. It returns "" if the others do not.
func sampledFormat(start lineReader) string {
	switch rows := sampleFields(start); {
	case areContacts(rows):
		return streamSocioPatterns
	case len(rows) > 1 && !slices.ContainsFunc(rows, func(row []string) bool { return len(row) != 3 || !isUpdate(row) }):
		return streamDynGraphLab
	}
	return ""
}

func sampleFields(start lineReader) (rows [][]string) {
	for line, err := start.next(); err == nil; line, err = start.next() {
		if row := strings.Fields(line); len(row) > 0 && hasFields(line) {
			rows = append(rows, row)
		}
	}
	return rows
}

// areContacts spots rows of TIME U V whose times rise in the 20-second ticks of SocioPatterns badges.
func areContacts(rows [][]string) bool {
	const tick, enough = 20, 8
	ticks, before, seconds := 0, math.NaN(), map[string]bool{}
	for _, row := range rows {
		if len(row) != 3 && len(row) != 5 {
			return false
		}
		t, err := ParseNumber(row[0])
		if err != nil || t < before || t > before && math.Mod(t-before, tick) != 0 {
			return false
		}
		if t != before {
			ticks++
		}
		before, seconds[row[1]] = t, true
	}
	return ticks >= enough && slices.ContainsFunc(rows, func(row []string) bool { return seconds[row[2]] })
}

// areUpdates spots a DynGraphLab sequence, whose last field is a vertex and so no more than the header allows.
func areUpdates(comment string, rows [][]string) bool {
	header := dynGraphLabHeader.FindStringSubmatch(comment)
	if header == nil || len(rows) == 0 || rows[0][0] != "1" {
		return false
	}
	vertices, _ := strconv.Atoi(header[1]) // the largest int after an overflow
	return !slices.ContainsFunc(rows, func(row []string) bool {
		if !isUpdate(row) {
			return true
		}
		v, err := strconv.Atoi(row[2])
		return err != nil || v > vertices
	})
}

// areRequests needs a query or an end below an update, since updates alone are rows of an edge list too.
func areRequests(rows [][]string) bool {
	return len(rows) > 0 && len(rows[0]) > 1 && !slices.ContainsFunc(rows, func(row []string) bool { return !isRequest(row) }) &&
		slices.ContainsFunc(rows, func(row []string) bool { return len(row) == 1 })
}

// detectStream refuses a stream that would pass for an edge list.
func detectStream(g *graphFile, start lineReader) func() error {
	rows := sampleFields(start)
	var what string
	switch {
	case g.opts.choosesColumns():
		return nil
	case areUpdates(g.comment, rows):
		what = "a DynGraphLab stream of insertions and deletions; " + adviceStream
	case areRequests(rows):
		what = "a stream of DP_Kruskal requests; " + adviceStream
	case areContacts(rows):
		what = "a SocioPatterns stream of contacts, TIME U V; " + adviceRun + ", or as a graph with --source 2 --target 3"
	default:
		return nil
	}
	return g.refusal(errors.New("this looks like " + what))
}
