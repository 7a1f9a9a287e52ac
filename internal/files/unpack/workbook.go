package unpack

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/markup"
	"github.com/kinetic-mst/kmst/internal/files/pattern"
)

// An xlsx workbook is an archive of XML parts. These two say where the others are.
const (
	workbookPart      = "xl/workbook.xml"
	relationshipsPart = "xl/_rels/workbook.xml.rels"
)

// workbook is what the sheets of an xlsx file share.
type workbook struct {
	parts    map[string]*zip.File
	budget   *budget
	sheets   []sheet
	strings  []string
	styles   []numberStyle // by a cell's attribute s
	from1904 bool          // dates count from that year, and not from 1900
}

type sheet struct {
	name, part string
	hidden     bool
}

// openWorkbook returns as CSV the sheet that was asked for, or else the first that is shown and has cells.
func (r *Reader) openWorkbook(parts map[string]*zip.File) (io.Reader, error) {
	w := &workbook{parts: parts, budget: &r.budget}
	if err := w.readSharedParts(); err != nil {
		return nil, err
	}
	candidates, err := w.candidates(r.Sheet)
	if err != nil || len(candidates) == 0 {
		return strings.NewReader(""), err
	}
	r.sheetRead = candidates[0].name
	if len(candidates) > 1 && r.Warn != nil {
		r.Warn(fmt.Sprintf("only the first of the sheets %s is read; choose one with --sheet", quoteSome(namesOf(candidates))))
	}
	return w.readSheet(candidates[0])
}

func namesOf(sheets []sheet) (names []string) {
	for _, s := range sheets {
		names = append(names, s.name)
	}
	return names
}

func (w *workbook) candidates(name string) (sheets []sheet, err error) {
	if name != "" {
		i := slices.IndexFunc(w.sheets, func(s sheet) bool { return strings.EqualFold(s.name, name) })
		if i < 0 {
			return nil, explainf("--sheet: no sheet is named %q; the sheets are %s", name, quoteSome(namesOf(w.sheets)))
		}
		return w.sheets[i : i+1], nil
	}
	errHasCell := errors.New("the sheet has a cell")
	for _, s := range w.sheets {
		if s.hidden {
			continue
		}
		err := w.eachCell(s, func(int, int, string) error { return errHasCell })
		if errors.Is(err, errHasCell) {
			sheets = append(sheets, s)
		} else if err != nil {
			return nil, err
		}
	}
	return sheets, nil
}

// readPart passes on each element in the root of a part. visit must read to its end.
func (w *workbook) readPart(name string, visit func(*markup.Reader, xml.StartElement) error) error {
	part := w.parts[name]
	if part == nil {
		return fmt.Errorf("the workbook lacks its part %s", quoteSome([]string{name}))
	}
	content, err := openMember(part)
	if err != nil {
		return err
	}
	x := markup.NewReader(spendingReader{content, w.budget}, nil)
	err = x.Children(func(xml.StartElement) error {
		return x.Children(func(e xml.StartElement) error { return visit(x, e) })
	})
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

func (w *workbook) readSharedParts() error {
	byID, byType := map[string]string{}, map[string]string{}
	err := w.readPart(relationshipsPart, func(x *markup.Reader, e xml.StartElement) error {
		part, absolute := strings.CutPrefix(markup.Attribute(e, "Target"), "/")
		if !absolute {
			part = path.Join(path.Dir(workbookPart), part)
		}
		byID[markup.Attribute(e, "Id")], byType[path.Base(markup.Attribute(e, "Type"))] = part, part
		return x.Skip()
	})
	if err == nil {
		err = w.readSheetList(byID)
	}
	if part := byType["sharedStrings"]; err == nil && w.parts[part] != nil {
		err = w.readPart(part, func(x *markup.Reader, _ xml.StartElement) error {
			text, err := readString(x)
			w.strings = append(w.strings, text)
			return err
		})
	}
	if part := byType["styles"]; err == nil && w.parts[part] != nil {
		err = w.readStyles(part)
	}
	return err
}

func (w *workbook) readSheetList(partsByID map[string]string) error {
	return w.readPart(workbookPart, func(x *markup.Reader, e xml.StartElement) error {
		if e.Name.Local == "workbookPr" {
			w.from1904, _ = strconv.ParseBool(markup.Attribute(e, "date1904")) // false if it is absent
		}
		return x.Find("sheet", func(e xml.StartElement) error {
			s := sheet{name: markup.Attribute(e, "name"), hidden: strings.HasSuffix(markup.Attribute(e, "state"), "idden")}
			for _, a := range e.Attr {
				if a.Name.Local == "id" {
					s.part = partsByID[a.Value]
				}
			}
			w.sheets = append(w.sheets, s)
			return x.Skip()
		})
	})
}

// escapedCharacter matches the way in which a workbook writes a character that XML does not allow.
var escapedCharacter = pattern.New(`_x[0-9A-Fa-f]{4}_`)

// readString joins the runs of a string, and leaves out its guides to pronunciation.
func readString(x *markup.Reader) (string, error) {
	var text strings.Builder
	var readRun func(e xml.StartElement) error
	readRun = func(e xml.StartElement) error {
		switch e.Name.Local {
		case "r":
			return x.Children(readRun)
		case "t":
			run, err := x.Content(func(xml.StartElement) error { return x.Skip() })
			text.WriteString(run)
			return err
		}
		return x.Skip()
	}
	err := x.Children(readRun)
	if !strings.Contains(text.String(), "_x") {
		return text.String(), err
	}
	return escapedCharacter().ReplaceAllStringFunc(text.String(), func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16) // the pattern has checked it
		return string(rune(code))
	}), err
}
