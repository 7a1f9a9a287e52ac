package text

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const (
	errNUL      lineFault = "NUL byte: this is not text, or it is in an encoding that --encoding must name"
	errEncoding lineFault = "text is not valid UTF-8; save it as UTF-8, or name its encoding with --encoding"
	errUTF16    lineFault = "text is not valid UTF-16; save it as UTF-8"
	errMixed    lineFault = "some lines are UTF-8 and others are not; save the file as UTF-8, or name its encoding with --encoding"
	errNamed    lineFault = "text is not valid in the encoding that --encoding names"

	guessedEncoding = "text is not UTF-8, and is read as Windows-1252; if names look wrong, give --encoding"
)

// CheckEncoding refuses a name that is no encoding's. It accepts "".
func CheckEncoding(name string) error {
	if name == "" {
		return nil
	}
	_, err := transcode(nil, name)
	return err
}

// transcode turns text in the named encoding into UTF-8, unless it has a byte-order mark.
func transcode(r io.Reader, name string) (io.Reader, error) {
	encoding, err := htmlindex.Get(name)
	if err != nil {
		return nil, fmt.Errorf("unknown encoding %s; use a name such as utf-8, utf-16le, windows-1251 or shift_jis", Quote(name))
	}
	return transform.NewReader(r, unicode.BOMOverride(encoding.NewDecoder())), nil
}

// charset judges the lines that are not plain ASCII. Its zero value accepts only UTF-8.
type charset struct {
	named bool // a library decoder has been at work, which writes U+FFFD for bad bytes
	// onGuess, unless nil, allows Windows-1252 and is told of the first such line.
	onGuess func(line int)

	seenUTF8, seenOther bool
}

// decode returns a line as UTF-8.
func (c *charset) decode(line string, number int) (string, error) {
	switch {
	case strings.IndexByte(line, 0) >= 0:
		return "", errNUL
	case c.named && strings.ContainsRune(line, utf8.RuneError):
		return "", errNamed
	case utf8.ValidString(line):
		if c.seenUTF8 && !c.seenOther || isASCII(line) {
			return line, nil
		}
		if c.seenOther {
			return "", errMixed
		}
		c.seenUTF8 = true
		return line, nil
	case c.onGuess == nil:
		return "", errEncoding
	case !isASCII(strings.ToValidUTF8(line, "")):
		return "", errEncoding // UTF-8 with a stray byte, or a code page with two bytes to a character
	case c.seenUTF8:
		return "", errMixed
	}
	text, err := charmap.Windows1252.NewDecoder().String(line)
	if err != nil || strings.ContainsRune(text, utf8.RuneError) {
		return "", errEncoding
	}
	if !c.seenOther {
		c.seenOther = true
		c.onGuess(number)
	}
	return text, nil
}

// quiet returns a copy for looking ahead, which does not warn of its guess.
func (c charset) quiet() charset {
	if c.onGuess != nil {
		c.onGuess = func(int) {}
	}
	return c
}

// isASCII reports whether s, which must be valid UTF-8, is all ASCII.
func isASCII(s string) bool { return utf8.RuneCountInString(s) == len(s) }

// isPlain reports whether text is ASCII without a NUL.
func isPlain(text []byte) bool {
	if bytes.IndexByte(text, 0) >= 0 {
		return false
	}
	var bits uint64
	for order := binary.LittleEndian; len(text) >= 32; text = text[32:] {
		bits |= order.Uint64(text) | order.Uint64(text[8:]) | order.Uint64(text[16:]) | order.Uint64(text[24:])
	}
	for _, c := range text {
		bits |= uint64(c)
	}
	return bits&topBits == 0
}
