package unpack

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// plain is what the files testdata/edges.* hold, each packed by its format's own program.
const plain = "a b 1\nb c 2\n"

// outcome returns the text that a file holds, and then any warning. Or else it returns the error.
func outcome(packed, sheet string) string {
	r := NewReader(strings.NewReader(packed))
	var warning string
	r.Sheet, r.Warn = sheet, func(message string) { warning = "warning: " + message }
	text, err := io.ReadAll(r)
	if err != nil {
		return "error: " + err.Error()
	}
	return strings.TrimPrefix(string(text), csvStart) + warning
}

func sample(t testing.TB, name string) string {
	t.Helper()
	content, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

// zipped returns an archive of files, given as a name and a content in turn.
func zipped(files ...string) string {
	var packed bytes.Buffer
	w := zip.NewWriter(&packed)
	for i := 0; i < len(files); i += 2 {
		member, _ := w.Create(files[i]) // a Buffer never fails
		_, _ = io.WriteString(member, files[i+1])
	}
	w.Close()
	return packed.String()
}

func gzipped(s string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = io.WriteString(w, s) // a Buffer never fails
	w.Close()
	return packed.String()
}

var compressedSamples = []string{"edges.gz", "edges.bz2", "edges.xz", "edges.zst", "edges.zip"}

func TestCompressed(t *testing.T) {
	for _, name := range compressedSamples {
		whole := sample(t, name)
		if got := outcome(whole, ""); got != plain {
			t.Errorf("%s gives %q", name, got)
		}
		if got, err := io.ReadAll(NewReader(iotest.OneByteReader(strings.NewReader(whole)))); string(got) != plain || err != nil {
			t.Errorf("%s, byte by byte, gives %q and %v", name, got, err)
		}
		if got := outcome(whole+whole, ""); name != "edges.zip" && got != plain+plain {
			t.Errorf("%s, twice over, gives %q", name, got)
		}
		for size := len("BZh91AY&SY"); size < len(whole); size++ {
			if got := outcome(whole[:size], ""); !strings.HasPrefix(got, "error: ") {
				t.Errorf("%d of the %d bytes of %s give %q", size, len(whole), name, got)
			}
		}
	}
}

func TestArchives(t *testing.T) {
	for packed, want := range map[string]string{
		zipped("d/", "", "d/README.md", "x", "__MACOSX/d/._g", "x", "d/g", plain): plain,
		zipped("g.gz", gzipped(plain)):                                            plain,
		zipped("a", plain, "b", plain):                                            `error: the ZIP file holds 2 files ("a", "b"); unpack the one that you mean`,
		zipped():                                                                  "error: the ZIP file holds no data",
		zipped("data.npy", "", "format.npy", ""):                                  "error: SciPy's npz files are not read; save the matrix with scipy.io.mmwrite",
		zipped("mimetype", "", "content.xml", ""):                                 "error: of office documents, only xlsx workbooks are read; save this one as xlsx or CSV",
		gzipped(gzipped(gzipped(plain))):                                          "error: the file is packed more than 2 times over; unpack it first",
		gzipped(sample(t, "edges.xz")[:40]):                                       "error: the xz data is cut short",
	} {
		if got := outcome(packed, ""); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

// A program that converses over a pipe waits for the answer to its first line, however that starts.
func TestPlainTextIsNotKeptWaiting(t *testing.T) {
	for _, line := range []string{"a\n", "P\n", "PAR1\n", "BZh\n", "(\n"} {
		r := NewReader(io.MultiReader(strings.NewReader(line), readerFunc(func([]byte) (int, error) {
			t.Errorf("it reads on after %q", line)
			return 0, io.EOF
		})))
		if n, err := r.Read(make([]byte, 10)); n != len(line) || err != nil {
			t.Errorf("%q gives %d bytes and %v", line, n, err)
		}
	}
	if got := outcome("PK", ""); got != "PK" {
		t.Errorf("got %q", got)
	}
}

type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func TestBombs(t *testing.T) {
	zeros := make([]byte, 1<<20)
	encoder, err := zstd.NewWriter(nil, zstd.WithEncoderConcurrency(1))
	if err != nil {
		t.Fatal(err)
	}
	for name, packed := range map[string]string{
		"Zstandard": strings.Repeat(string(encoder.EncodeAll(zeros, nil)), 100),
		"gzip":      zipped("g.gz", strings.Repeat(gzipped(string(zeros)), 100)),
	} {
		n, err := io.Copy(io.Discard, NewReader(strings.NewReader(packed)))
		if err == nil || !strings.HasPrefix(err.Error(), "the "+name+" data unpacks to more than 200 times its size") || n > FreeBytes+MaxRatio*int64(len(packed))+bufferBytes {
			t.Errorf("%s gives %d bytes and %v", name, n, err)
		}
	}
}

// bombFault returns the error of a file that has only the part of its budget which grows with its size.
func bombFault(packed string) string {
	r := NewReader(strings.NewReader(packed))
	r.budget.unpacked = FreeBytes
	_, err := io.Copy(io.Discard, r)
	return fmt.Sprint(err)
}

func TestXZDictionaryIsBounded(t *testing.T) {
	var packed bytes.Buffer
	w, err := xz.WriterConfig{DictCap: 4096, BlockSize: 5}.NewWriter(&packed)
	if err != nil {
		t.Fatal(err)
	}
	_, err = io.WriteString(w, plain)
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	const header, oneGiB = "\x02\x00\x21\x01\x00\x00\x00\x00", 0x24
	streams, blocks := packed.String()+"\x00\x00\x00\x00"+packed.String(), 0
	if got := outcome(streams, ""); got != plain+plain {
		t.Errorf("got %q", got)
	}
	for at := range len(streams) {
		if !strings.HasPrefix(streams[at:], header) {
			continue
		}
		blocks++
		huge := []byte(streams)
		huge[at+4] = oneGiB
		binary.LittleEndian.PutUint32(huge[at+len(header):], crc32.ChecksumIEEE(huge[at:at+len(header)]))
		if got := outcome(string(huge), ""); !strings.Contains(got, "it needs a dictionary of more than 128 MiB") {
			t.Errorf("block %d gives %q", blocks, got)
		}
	}
	if blocks != 6 {
		t.Errorf("%d blocks were tried, want 6", blocks)
	}
}

// fuzz checks that no file makes the reader panic, or give more than its budget allows.
func fuzz(t *testing.T, packed string) {
	n, _ := io.Copy(io.Discard, NewReader(strings.NewReader(packed)))
	if n > FreeBytes+MaxRatio*int64(len(packed))+2*bufferBytes {
		t.Errorf("%d bytes unpack to %d", len(packed), n)
	}
}

func FuzzCompressed(f *testing.F) {
	for _, name := range compressedSamples {
		f.Add(sample(f, name))
	}
	f.Fuzz(fuzz)
}
