package streams

import (
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/doubts"
	"github.com/kinetic-mst/kmst/internal/files/konect"
	"github.com/kinetic-mst/kmst/internal/files/pattern"
	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

const (
	streamNative        = "kmst"
	streamDynGraphLab   = "dyngraphlab"
	streamDPKruskal     = "dp-kruskal"
	streamSNAP          = "snap"
	streamSocioPatterns = "sociopatterns"

	adviceStream = doubts.AdviceRun + ", or give --format edgelist if it is a graph"
)

// Formats are the names that [Options.Format] may hold. The first is kmst's own.
var Formats = []string{streamNative, streamDynGraphLab, streamDPKruskal, konect.Name, streamSNAP, streamSocioPatterns}

var dynGraphLabHeader = pattern.New(`^#\s*(\d+)\s+\d+\s*$`)

// streamFormat names the format by the first row and the comment above it, so that a
// conversation is never kept waiting. It returns "" if they do not tell.
func streamFormat(comment string, row []string, expires bool) string {
	last := len(row) - 1
	switch {
	case last < 0:
		return ""
	case strings.HasPrefix(row[0], "%"):
		return konect.Name
	case last > 1 && last < 4 && isUnixTime(row, last) && !text.IsUnixTime(row[0]) && !isVerb(row[0]):
		return streamSNAP
	case !text.LooksNumeric(row[0]):
		return streamNative
	case isUpdate(row) && dynGraphLabHeader().MatchString(comment):
		return streamDynGraphLab
	case last == 2 && isUnixTime(row, 0) && !text.IsUnixTime(row[2]),
		last > 2 && !text.LooksNumeric(row[3]) && !isRequest(row) && (text.IsUnixTime(row[0]) || !text.IsUnixTime(row[2])):
		return streamSocioPatterns
	case last == 3 && expires && !text.IsUnixTime(row[2]):
		return streamSNAP
	case isRequest(row):
		return streamDPKruskal
	}
	return ""
}

// isUnixTime reports whether a field of a row with three or more is a Unix time. A number as large as
// one in milliseconds or less may be an id, which shows in the second field, since that is always a vertex.
func isUnixTime(row []string, field int) bool {
	return text.IsUnixTime(row[field]) || text.LooksNumeric(row[field]) && tables.IsInstant(row[field]) && !tables.IsInstant(row[1])
}

func isUpdate(row []string) bool {
	return (len(row) == 3 || len(row) == 4) && (row[0] == "0" || row[0] == "1")
}

func isRequest(row []string) bool {
	return len(row) == 1 && (row[0] == "4" || row[0] == "5") || len(row) == 4 && (row[0] == "1" || row[0] == "2" || row[0] == "3")
}

// sampledFormat names the format by a preview, for a file whose first row does not tell. It
// returns "" if the other rows do not tell either.
func sampledFormat(start text.Lines) string {
	switch rows := sampleFields(start); {
	case areContacts(rows):
		return streamSocioPatterns
	case len(rows) > 1 && !slices.ContainsFunc(rows, func(row []string) bool { return len(row) != 3 || !isUpdate(row) }):
		return streamDynGraphLab
	}
	return ""
}

func sampleFields(start text.Lines) (rows [][]string) {
	for line := range start.UpToFault() {
		if row := strings.Fields(line); len(row) > 0 && text.HasFields(line) {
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
		t, err := text.ParseNumber(row[0])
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
	header := dynGraphLabHeader().FindStringSubmatch(comment)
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

// areRequests spots DP_Kruskal requests. It needs a query or an end below an update, since
// updates alone are rows of an edge list too.
func areRequests(rows [][]string) bool {
	return len(rows) > 0 && len(rows[0]) > 1 && !slices.ContainsFunc(rows, func(row []string) bool { return !isRequest(row) }) &&
		slices.ContainsFunc(rows, func(row []string) bool { return len(row) == 1 })
}

// areOperations spots kmst's own operations, which pass for edges if their vertices are numbers.
func areOperations(rows [][]string) bool {
	return len(rows) > 1 && !slices.ContainsFunc(rows, func(row []string) bool { return !isVerb(row[0]) }) &&
		slices.ContainsFunc(rows, func(row []string) bool { return len(row) > 3 })
}

// CheckNotStream refuses a stream that would pass for an edge list. It is given a
// preview of the rows, and the comment above them.
func CheckNotStream(comment string, start text.Lines) error {
	rows := sampleFields(start)
	switch {
	case areOperations(rows):
		return errors.New("this looks like a list of kmst's operations; " + doubts.AdviceRun)
	case areUpdates(comment, rows):
		return errors.New("this looks like a DynGraphLab stream of insertions and deletions; " + adviceStream)
	case areRequests(rows):
		return errors.New("this looks like a stream of DP_Kruskal requests; " + adviceStream)
	case areContacts(rows):
		return errors.New("this looks like a SocioPatterns stream of contacts, TIME U V; " + doubts.AdviceRun + ", or as a graph with --source 2 --target 3")
	}
	return nil
}
