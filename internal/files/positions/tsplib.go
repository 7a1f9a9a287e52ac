package positions

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

const coordinateSection = "NODE_COORD_SECTION"

var (
	tsplibKeyword = regexp.MustCompile(`^\s*([A-Z_]+)\s*(?::(.*))?$`)
	// These distances rise with the Euclidean one, so its tree is minimum for them too.
	euclideanTypes = []string{"EUC_2D", "EUC_3D", "CEIL_2D", "ATT"}
)

// readTSPLIB reads the coordinates, and passes over other sections.
func (l *areaList) readTSPLIB(in *text.File) (err error) {
	var declared text.Count
	section := ""
	for line := range in.All() {
		keyword := tsplibKeyword.FindStringSubmatch(line)
		switch {
		case !text.HasFields(line):
		case keyword != nil:
			section = keyword[1]
			if value := strings.TrimSpace(keyword[2]); section == "DIMENSION" {
				declared, err = text.ParseCount(value, in.Lines.Number())
			} else if section == "EDGE_WEIGHT_TYPE" && !slices.Contains(euclideanTypes, value) {
				err = fmt.Errorf("distances of the type %s are not Euclidean; the types that are read are %s", text.Quote(value), strings.Join(euclideanTypes, ", "))
			}
		case section == coordinateSection:
			err = l.addNode(line, in.Lines.Number())
		case !strings.HasSuffix(section, "_SECTION"):
			err = fmt.Errorf("%s is neither a TSPLIB keyword nor in a section", text.Quote(line))
		}
		if err != nil {
			return in.ErrorHere(err)
		}
	}
	switch {
	case in.Err() != nil:
		return in.Err()
	case len(l.rows) == 0:
		return in.ErrorAt(0, errors.New("this TSPLIB file has no points in a "+coordinateSection))
	case declared.Line != 0 && declared.N != len(l.rows):
		return in.ErrorAt(declared.Line, fmt.Errorf("DIMENSION is %d, but the file has %s", declared.N, text.Counted(len(l.rows), "point", "points")))
	}
	return nil
}

func (l *areaList) addNode(line string, number int) error {
	fields, err := text.SplitFields(nil, line)
	if err != nil {
		return err
	}
	if len(fields) != 3 && len(fields) != 4 || !text.IsDigits(fields[0].Text) {
		return fmt.Errorf("%s is not of the form: NUMBER X Y [Z]", text.Quote(line))
	}
	center, err := text.ParseNumbers(fields[1:])
	if err != nil {
		return err
	}
	return l.add(Area{Name: fields[0].Text, Center: center, Line: number})
}
