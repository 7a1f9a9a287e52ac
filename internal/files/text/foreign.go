package text

import (
	"bytes"
	"fmt"
	"regexp"
)

// signatureBytes is enough for every signature, and for the blank lines above XML.
const signatureBytes = 512

const (
	adviceDecompress = "decompress it first"
	// AdviceConvert ends the message for a format that is not read.
	AdviceConvert = "convert it to an edge list or CSV"
)

// signatures mark files that may not consist of lines at all.
var signatures = []struct{ prefix, name, advice string }{
	{gzipSignature, "twice-compressed", adviceDecompress},
	{"BZh91AY&SY", "bzip2", adviceDecompress},
	{"\xfd7zXZ\x00", "xz", adviceDecompress},
	{"\x28\xb5\x2f\xfd", "Zstandard", adviceDecompress},
	{"PK\x03\x04", "ZIP or Excel", "unpack it, or save it as CSV"},
	{"\xd0\xcf\x11\xe0", "Excel", "save it as CSV"},
	{"PAR1\x15", "Parquet", AdviceConvert},
	{`{"`, "JSON", AdviceConvert},
}

// foreignTexts match the start of text that could pass for rows of edges.
var foreignTexts = []struct {
	name    string
	pattern *regexp.Regexp
}{
	{"JSON", regexp.MustCompile(`^(?:\{\s*"|\[\s*[{"]|\[\s*\[.*,|[{\[]\s*\n)`)},
	{"Graphviz DOT", regexp.MustCompile(`^(?:strict\s+)?(?:di)?graph(?:\s+\w+|\s+".*")?\s*\{`)},
	{"GML", regexp.MustCompile(`^(?:(?:Creator|Version)\s.*\n\s*)*graph\s*\[`)},
	{"Pajek", regexp.MustCompile(`(?i)^\*(?:vertices|network)\s`)},
	{"TSPLIB", regexp.MustCompile(`^NAME\s*:.*\n\s*[A-Z_]+\s*:`)},
	{"NetworkX attribute", regexp.MustCompile(`^[^#\n]+ \{(?:'.*)?\}\n`)},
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
	return nil
}

// CheckForeign refuses text that starts like a format that is not read.
func CheckForeign(text string) error {
	for _, f := range foreignTexts {
		if f.pattern.MatchString(TrimIndent(text)) {
			return unsupported(f.name, AdviceConvert)
		}
	}
	return nil
}

var tsplibStart = regexp.MustCompile(`^\s*(?:(?:NAME|TYPE|COMMENT|DIMENSION|EDGE_WEIGHT_TYPE)\s*:|NODE_COORD_SECTION\b)`)

// IsTSPLIB reports whether a file starts like one of TSPLIB, which holds points and no edges.
func IsTSPLIB(start string) bool { return tsplibStart.MatchString(start) }
