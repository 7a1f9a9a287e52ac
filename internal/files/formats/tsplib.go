package formats

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

const coordinateSection = "NODE_COORD_SECTION"

var (
	tsplibStart   = regexp.MustCompile(`^\s*(?:(?:NAME|TYPE|COMMENT|DIMENSION|EDGE_WEIGHT_TYPE)\s*:|` + coordinateSection + `\b)`)
	tsplibKeyword = regexp.MustCompile(`^\s*([A-Z_]+)\s*(?::(.*))?$`)
	// These distances rise with the Euclidean one, so its tree is minimum for them too.
	euclideanTypes = []string{"EUC_2D", "EUC_3D", "CEIL_2D", "ATT"}
)

func isTSPLIB(g *textFile) bool { return tsplibStart.MatchString(g.lines.preview().text) }

// readTSPLIB reads the coordinates, and passes over other sections.
func (l *areaList) readTSPLIB(g *textFile) (err error) {
	var declared count
	section := ""
	for line, ok := g.next(); ok; line, ok = g.next() {
		switch keyword := tsplibKeyword.FindStringSubmatch(line); {
		case !hasFields(line):
		case keyword != nil:
			section = keyword[1]
			if value := strings.TrimSpace(keyword[2]); section == "DIMENSION" {
				declared, err = parseCount(value, g.lines.number)
			} else if section == "EDGE_WEIGHT_TYPE" && !slices.Contains(euclideanTypes, value) {
				err = fmt.Errorf("distances of the type %s are not Euclidean; the types that are read are %s", show(value), strings.Join(euclideanTypes, ", "))
			}
		case section == coordinateSection:
			err = l.addNode(line, g.lines.number)
		case !strings.HasSuffix(section, "_SECTION"):
			err = fmt.Errorf("%s is neither a TSPLIB keyword nor in a section", show(line))
		}
		if err != nil {
			return g.errorHere(err)
		}
	}
	switch {
	case g.err != nil:
		return g.err
	case len(l.rows) == 0:
		return g.errorAt(0, errors.New("this TSPLIB file has no points in a "+coordinateSection))
	case declared.line != 0 && declared.n != len(l.rows):
		return g.errorAt(declared.line, fmt.Errorf("DIMENSION is %d, but the file has %s", declared.n, counted(len(l.rows), "point", "points")))
	}
	return nil
}

func (l *areaList) addNode(line string, number int) error {
	fields, err := splitFields(nil, line)
	if err != nil {
		return err
	}
	if len(fields) != 3 && len(fields) != 4 || !isDigits(fields[0].text) {
		return fmt.Errorf("%s is not of the form: NUMBER X Y [Z]", show(line))
	}
	center, err := parseNumbers(fields[1:])
	if err != nil {
		return err
	}
	return l.add(Area{Name: fields[0].text, Center: center, Line: number})
}
