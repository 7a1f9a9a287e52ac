package unpack

import (
	"strings"
	"testing"
)

func TestWorkbookOfPandas(t *testing.T) {
	const times = ",2024-02-29,2024-03-01T12:30:05Z,"
	const edges = "\nfrom,to,km,day,seen,open\n" +
		`"New York",Zürich,0.3333333333333333` + times + "TRUE\n" +
		`"#1","a,b",2` + times + "FALSE\n" +
		`"say ""hi""",7,` + times + "TRUE\n"
	for sheet, want := range map[string]string{
		"":       edges + `warning: only the first of the sheets "Edges", "Matrix" is read; choose one with --sheet`,
		"edges":  edges,
		"Matrix": ",a,b\na,0,4\nb,4,0\n",
		"Empty":  "",
		"x":      `error: --sheet: no sheet is named "x"; the sheets are "Empty", "Edges", "Matrix"`,
	} {
		if got := outcome(sample(t, "sheets.xlsx"), sheet); got != want {
			t.Errorf("sheet %q gives\n%s\nwant\n%s", sheet, got, want)
		}
	}
}

// workbookOf returns a workbook with a hidden sheet and then one of the rows. Its styles 1 and 2 are a date and a duration.
func workbookOf(rows string) string {
	return zipped(
		workbookPart, `<workbook xmlns:r="r"><workbookPr date1904="1"/><sheets><sheet name="h" state="hidden" r:id="x"/><sheet name="s" r:id="1"/></sheets></workbook>`,
		relationshipsPart, `<R><R Id="1" Target="/xl/s.xml"/><R Type="t/sharedStrings" Target="t.xml"/><R Type="t/styles" Target="y.xml"/></R>`,
		"xl/t.xml", `<sst><si><r><t>a </t></r><r><rPr/><t>b_x0021_</t></r><rPh><t>sound</t></rPh></si></sst>`,
		"xl/y.xml", `<s><numFmts><numFmt numFmtId="164" formatCode="[h]:mm"/></numFmts><cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></s>`,
		"xl/s.xml", "<worksheet><sheetData>"+rows+"</sheetData></worksheet>")
}

var sheetCases = map[string]string{
	`<row><c t="s"><v>0</v></c><c t="e"><f>1/0</f><v>#DIV/0!</v></c></row><row r="3"><c r="C3"><v>1.0E+2</v></c></row>`: "\"a b!\",\"#DIV/0!\",\n\n,,100\n",
	`<row><c s="1"><v>1</v></c><c s="2"><v>1.5</v></c><c><v>12345678901234567891</v></c></row>`:                         "1904-01-02,36:00:00,12345678901234567891\n",

	`<row><c t="s"><v>1</v></c></row>`:             `error: cannot unpack the xlsx data: row 1: the workbook has no string "1"`,
	`<row r="2"><c><v>1</v></c></row><row r="1"/>`: `error: cannot unpack the xlsx data: sheet "s": row 1 cannot come after 2`,
	`<row><c><v>1</v></c></row><row><c>`:           `error: cannot unpack the xlsx data: sheet "s": row 2: bad XML: element <c> closed by </sheetData>`,
	strings.Repeat("<a>", 100):                     "error: cannot unpack the xlsx data: XML elements are nested more than 100 deep",
}

func TestSheets(t *testing.T) {
	for rows, want := range sheetCases {
		if got := outcome(workbookOf(rows), ""); got != want {
			t.Errorf("%s gives\n%s\nwant\n%s", rows, got, want)
		}
	}
}

func TestSparseSheetIsBounded(t *testing.T) {
	const want = "the xlsx data unpacks to more than 200 times its size; if that is right, save it as CSV first"
	if got := bombFault(workbookOf(strings.Repeat(`<row><c r="XFD"><v>1</v></c></row>`, 100))); got != want {
		t.Errorf("got %.200s", got)
	}
}

func FuzzSheet(f *testing.F) {
	for rows := range sheetCases {
		f.Add(rows)
	}
	f.Fuzz(func(t *testing.T, rows string) { fuzz(t, workbookOf(rows)) })
}
