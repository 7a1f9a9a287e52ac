package backup

import (
	"encoding/binary"
	"errors"
	"hash/crc32"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/model"
)

// resealed corrects the checksums, which would stop nearly every mutation before it is decoded.
func resealed(file []byte) []byte {
	file = slices.Clone(file)
	for rest := file[slices.Index(file, '\n')+1:]; len(rest) >= 8; {
		end := 8 + int64(binary.LittleEndian.Uint32(rest))
		if end > int64(len(rest)) {
			break
		}
		binary.LittleEndian.PutUint32(rest[4:], crc32.Checksum(rest[8:end], castagnoli))
		rest = rest[end:]
	}
	return file
}

func FuzzRead(f *testing.F) {
	whole, err := os.ReadFile("testdata/format-1.backup")
	if err != nil {
		f.Fatal(err)
	}
	for _, file := range [][]byte{whole, whole[:len(whole)/2], slices.Concat(whole, whole), []byte("kmst backup 2\n"), nil} {
		f.Add(file, false)
		f.Add(file, true)
	}
	place := regexp.MustCompile(`byte (\d+)$`)
	f.Fuzz(func(t *testing.T, file []byte, reseal bool) {
		if reseal {
			file = resealed(file)
		}
		parts, err := read(file)
		if err != nil {
			named := err.Error() == "not a kmst backup" || strings.Contains(err.Error(), "has format")
			if match := place.FindStringSubmatch(err.Error()); match != nil {
				offset, _ := strconv.Atoi(match[1])
				named = offset <= len(file)
			}
			if !named || !errors.Is(err, model.ErrInvalid) {
				t.Fatalf("%q is no refusal at a place in %d bytes", err, len(file))
			}
			return
		}
		if len(parts) > 0 && !parts[len(parts)-1].Last {
			t.Errorf("accepted with an unfinished graph: %v", parts)
		}
		if again, err := read(write(t, parts...)); err != nil || !equal(again, parts) {
			t.Errorf("%v was written, and reads as %v and %v", parts, again, err)
		}
		if _, err := read(file[:len(file)-1]); err == nil {
			t.Error("accepted without its last byte")
		}
	})
}
