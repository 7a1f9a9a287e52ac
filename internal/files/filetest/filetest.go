// Package filetest holds the inputs and checks that the tests of the readers share.
package filetest

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

// Feeders cut the same input into reads in different ways.
var Feeders = map[string]func(string) io.Reader{
	"whole":         func(s string) io.Reader { return strings.NewReader(s) },
	"byte by byte":  func(s string) io.Reader { return iotest.OneByteReader(strings.NewReader(s)) },
	"EOF with data": func(s string) io.Reader { return iotest.DataErrReader(strings.NewReader(s)) },
}

// Endless repeats a byte for ever.
type Endless byte

// Samples returns the contents of the files that match, by path. Patterns start at the module's root.
func Samples(f *testing.F, patterns ...string) map[string]string {
	f.Helper()
	files := map[string]string{}
	for _, pattern := range patterns {
		paths, err := filepath.Glob(filepath.Join("..", "..", "..", pattern))
		if err != nil || len(paths) == 0 {
			f.Fatalf("no files match %s: %v", pattern, err)
		}
		for _, path := range paths {
			content, err := os.ReadFile(path)
			if err != nil {
				f.Fatal(err)
			}
			files[path] = string(content)
		}
	}
	return files
}

// CheckPlace fails unless the message of err starts with the file and one of the lines
// of its content, or with the file alone. The content may be gzipped.
func CheckPlace(t *testing.T, err error, file, content string) {
	t.Helper()
	if unpacked, gzipErr := gzip.NewReader(strings.NewReader(content)); gzipErr == nil {
		readable, _ := io.ReadAll(unpacked) // a reader gets no further than this
		content = string(readable)
	}
	lines := 1 + strings.Count(content, "\n") + strings.Count(content, "\r")
	at, ok := errors.AsType[*text.Error](err)
	if !ok || at.Line < 0 || at.Line > lines || !strings.HasPrefix(err.Error(), file+":") {
		t.Fatalf("%q names no place in the %d lines of %q", err, lines, file)
	}
}

// Agrees reports whether got is want. A want that ends in … asks only for a prefix.
func Agrees(got, want string) bool {
	prefix, isPrefix := strings.CutSuffix(want, "…")
	return got == want || isPrefix && strings.HasPrefix(got, prefix)
}

// CheckCases fails unless, for each pair of an input and a want, what read makes of the input agrees with the want.
func CheckCases(t *testing.T, cases [][2]string, read func(in string) string) {
	t.Helper()
	for _, c := range cases {
		if got := read(c[0]); !Agrees(got, c[1]) {
			t.Errorf("%q gives\n%s\nwant\n%s", c[0], got, c[1])
		}
	}
}

// InUTF16 returns s in UTF-16, after a byte-order mark.
func InUTF16(order binary.AppendByteOrder, s string) string {
	var b []byte
	for _, unit := range utf16.Encode([]rune(text.ByteOrderMark + s)) {
		b = order.AppendUint16(b, unit)
	}
	return string(b)
}

func (e Endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(e)
	}
	return len(p), nil
}

// Gzipped returns s compressed.
func Gzipped(s string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = io.WriteString(w, s) // a Buffer never fails
	w.Close()
	return packed.String()
}
