package text

import (
	"bufio"
	"bytes"
	"io"
	"slices"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/unpack"
)

// peek returns the next n bytes, or all that there are, and a reader that still has them.
func peek(r io.Reader, n int) ([]byte, io.Reader) {
	buffered := bufio.NewReaderSize(r, blockBytes)
	start, err := buffered.Peek(n)
	if err != nil {
		// A terminal signals the end only once.
		return start, io.MultiReader(bytes.NewReader(start), unpack.Failing(err))
	}
	return start, buffered
}

// unpacker reads a file's text out of whatever it is packed in, and describes that to the file.
type unpacker struct {
	*unpack.Reader
	file    *File
	started bool
}

// unpacked reads nothing yet.
func (f *File) unpacked(r io.Reader) io.Reader {
	f.packing = unpack.NewReader(r)
	f.packing.Sheet = f.Options.Sheet
	f.packing.Warn = func(message string) { f.Warn(0, message) }
	return &unpacker{Reader: f.packing, file: f}
}

func (u *unpacker) Read(p []byte) (int, error) {
	n, err := u.Reader.Read(p)
	if !u.started && u.Layers() != nil {
		u.file.Describe("packing", strings.Join(u.Layers(), ", then "), "")
		if sheet := u.SheetRead(); sheet != "" {
			u.file.Describe("sheet", Quote(sheet), "--sheet")
		}
	}
	u.started = true
	return n, err
}

// IsPackedAs reports whether a layer of that name, such as [unpack.Excel], has been undone.
func (f *File) IsPackedAs(name string) bool {
	return f.packing != nil && slices.Contains(f.packing.Layers(), name)
}
