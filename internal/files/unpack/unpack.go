// Package unpack turns a file that is not text into the text that it holds. It undoes gzip,
// bzip2, xz, Zstandard and ZIP, and writes an Excel sheet or a Parquet table as CSV. So every
// reader of text reads all of these, without knowing of them.
//
// All that is unpacked from one file is charged to one [budget], which grows with the bytes of the file.
package unpack

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
)

// A file may unpack to FreeBytes, and MaxRatio bytes more for each of its own.
// Graphs shrink about fivefold, and a bomb a thousandfold.
const (
	FreeBytes = 32 << 20
	MaxRatio  = 200
)

const (
	// maxLayers allows for a workbook or a compressed file in an archive.
	maxLayers   = 2
	bufferBytes = 128 << 10
)

// The names of the layers that hold a table.
const (
	Excel   = "xlsx"
	Parquet = "parquet"
)

// packing is one way in which a file can hold another.
type packing struct {
	name string
	// signatures are the ways in which it can start. A ? stands for any byte.
	signatures []string
	open       func(r *Reader, packed *bufio.Reader) (io.Reader, error)
}

var packings = []packing{
	{"gzip", []string{"\x1f\x8b"}, openGzip},
	{"bzip2", []string{"BZh?1AY&SY", "BZh?\x17rE8P\x90"}, openBzip2},
	{"xz", []string{"\xfd7zXZ\x00"}, openXZ},
	{"Zstandard", []string{"\x28\xb5\x2f\xfd", "P*M\x18"}, openZstandard},
	{"ZIP", []string{"PK\x03\x04", "PK\x05\x06"}, openZIP},
	{Parquet, []string{"PAR1\x15"}, openParquet},
}

// TrimExtension returns a file's name without the extension of a compressed file or an archive.
func TrimExtension(name string) string {
	if extension := filepath.Ext(name); slices.Contains([]string{".gz", ".bz2", ".xz", ".zst", ".zip"}, extension) {
		return strings.TrimSuffix(name, extension)
	}
	return name
}

// Reader reads packed data as what it holds, and other data as it is. It looks at nothing
// before the first Read, and then waits for no more than that needs.
type Reader struct {
	// Sheet, unless empty, is the name of the sheet to read from a workbook.
	Sheet string
	// Warn, unless nil, is told of doubts about which part of the file is meant.
	Warn func(message string)

	source    io.Reader
	unpacked  io.Reader
	budget    budget
	layers    []string
	sheetRead string
}

// NewReader reads nothing yet.
func NewReader(source io.Reader) *Reader { return &Reader{source: source} }

// Layers names what has been undone, from the outside in. It is complete after the first Read.
func (r *Reader) Layers() []string { return r.layers }

// SheetRead returns the name of the sheet that is read, or "" if the file is no workbook.
func (r *Reader) SheetRead() string { return r.sheetRead }

func (r *Reader) Read(p []byte) (int, error) {
	if r.unpacked == nil {
		var err error
		if r.unpacked, err = r.open(); err != nil {
			r.unpacked = Failing(err)
		}
	}
	return r.unpacked.Read(p)
}

func (r *Reader) open() (io.Reader, error) {
	var content io.Reader = &earningReader{r.source, &r.budget}
	for {
		buffered := bufio.NewReaderSize(content, bufferBytes)
		p, err := recognise(buffered)
		switch {
		case err != nil:
			// A terminal signals the end only once.
			start, _ := buffered.Peek(buffered.Buffered()) // asks for no more than there is
			return io.MultiReader(bytes.NewReader(start), Failing(err)), nil
		case p == nil:
			return buffered, nil
		case len(r.layers) == maxLayers:
			return nil, fmt.Errorf("the file is packed more than %d times over; unpack it first", maxLayers)
		}
		r.layers = append(r.layers, p.name)
		inner, err := p.open(r, buffered)
		layer := &layerReader{name: r.layers[len(r.layers)-1], inner: inner, budget: &r.budget}
		if err != nil {
			return nil, layer.fault(err)
		}
		if layer.name == Excel || layer.name == Parquet {
			return layer, nil
		}
		content = layer
	}
}

// recognise returns the packing that the input starts like, or nil. It waits for
// another byte only while those that have come could start a signature.
func recognise(input *bufio.Reader) (*packing, error) {
	for n := 1; ; n++ {
		start, err := input.Peek(n)
		if err != nil {
			return nil, err
		}
		possible := false
		for i, p := range packings {
			for _, signature := range p.signatures {
				if !startsWith(signature, start) {
					continue
				}
				if len(signature) == n {
					return &packings[i], nil
				}
				possible = true
			}
		}
		if !possible {
			return nil, nil
		}
	}
}

func startsWith(signature string, start []byte) bool {
	for i, c := range start {
		if i == len(signature) || signature[i] != c && (signature[i] != '?' || c == '\n' || c == '\r') {
			return false
		}
	}
	return true
}

// Failing returns a reader that has nothing but an error.
func Failing(err error) io.Reader { return failingReader{err} }

type failingReader struct{ err error }

func (f failingReader) Read([]byte) (int, error) { return 0, f.err }

// explained is an error that needs no word on the layer in which it arose.
type explained struct{ error }

func explainf(format string, args ...any) error { return explained{fmt.Errorf(format, args...)} }

// layerReader reads what one layer holds, within the budget, and says which layer is at fault.
type layerReader struct {
	name   string
	inner  io.Reader
	budget *budget
}

func (l *layerReader) Read(p []byte) (int, error) {
	n, err := spendingReader{l.inner, l.budget}.Read(p)
	if err != nil && err != io.EOF { //nolint:errorlint // an io.EOF within another error is a failure
		err = l.fault(err)
	}
	return n, err
}

func (l *layerReader) fault(err error) error {
	if told, ok := errors.AsType[explained](err); ok {
		return told
	}
	switch {
	case errors.Is(err, errOverBudget):
		return explainf("the %s data unpacks to more than %d times its size; if that is right, %s first", l.name, MaxRatio, l.wayRound())
	case errors.Is(err, io.ErrUnexpectedEOF) || errors.Is(err, io.EOF):
		return explainf("the %s data is cut short", l.name)
	}
	return explainf("cannot unpack the %s data: %w", l.name, err)
}

func (l *layerReader) wayRound() string {
	if l.name == Excel || l.name == Parquet {
		return "save it as CSV"
	}
	return "decompress it"
}
