package text

import (
	"bytes"
	"fmt"

	"github.com/kinetic-mst/kmst/internal/files/pattern"
)

// signatureBytes is enough for every signature, and for the blank lines above XML.
const signatureBytes = 512

// AdviceConvert ends the message for a format that is not read.
const AdviceConvert = "convert it to an edge list or CSV"

// signatures mark files that may not consist of lines at all.
var signatures = []struct{ prefix, name, advice string }{
	{"\xd0\xcf\x11\xe0", "Old or encrypted Excel", "save it as xlsx or CSV"},
	{"\x93NUMPY", "NumPy", "save the array with numpy.savetxt"},
	{"ARROW1\x00", "Arrow and Feather", "save it as Parquet or CSV"},
}

// foreignTexts match the start of text that could pass for rows of edges.
var foreignTexts = []struct {
	name  string
	start pattern.Lazy
}{
	{"JSON", pattern.New(`^(?:\{\s*"|\[\s*[{"]|\[\s*\[.*,|[{\[]\s*\n)`)},
	{"TSPLIB", pattern.New(`^NAME\s*:.*\n\s*[A-Z_]+\s*:`)},
}

func unsupported(name, advice string) error {
	return fmt.Errorf("%s files are not supported; %s", name, advice)
}

func checkSignature(start []byte) error {
	for _, s := range signatures {
		if bytes.HasPrefix(start, []byte(s.prefix)) {
			return unsupported(s.name, s.advice)
		}
	}
	const tarMarkOffset = 257
	if mark := start[min(len(start), tarMarkOffset):]; bytes.HasPrefix(mark, []byte("ustar")) && bytes.IndexByte(start, 0) >= 0 {
		return unsupported("tar", "unpack the file that you mean")
	}
	return nil
}

// CheckForeign refuses text that starts like a format that is not read.
func CheckForeign(text string) error {
	for _, f := range foreignTexts {
		if f.start().MatchString(TrimIndent(text)) {
			return unsupported(f.name, AdviceConvert)
		}
	}
	return nil
}

var tsplibStart = pattern.New(`^\s*(?:(?:NAME|TYPE|COMMENT|DIMENSION|EDGE_WEIGHT_TYPE)\s*:|NODE_COORD_SECTION\b)`)

// IsTSPLIB reports whether a file starts like one of TSPLIB, which holds points and no edges.
func IsTSPLIB(start string) bool { return tsplibStart().MatchString(start) }
