package unpack

import (
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/andybalholm/brotli"
	"github.com/klauspost/compress/snappy"
	"github.com/parquet-go/parquet-go/encoding/thrift"
	"github.com/parquet-go/parquet-go/format"
	"github.com/pierrec/lz4/v4"

	"github.com/kinetic-mst/kmst/internal/files/markup"
)

const (
	parquetMagic = "PAR1"
	// maxListItems bounds the columns and chunks that a footer describes, each of which takes far more room in memory.
	maxListItems = 1 << 22
	// maxStructures bounds the nesting of a schema.
	maxStructures = 1000
)

var errDamaged = errors.New("the file is damaged")

// checkParquet tests the sizes that a file declares against what it holds, and charges them
// to the budget. The library allocates whatever is declared, and running out of memory is
// no error that could be caught.
func checkParquet(content []byte, b *budget) error {
	const lengthBytes = 4
	body, whole := bytes.CutSuffix(content, []byte(parquetMagic))
	if !whole || len(body) < len(parquetMagic)+lengthBytes {
		return io.ErrUnexpectedEOF
	}
	end := len(body) - lengthBytes
	size := int64(binary.LittleEndian.Uint32(body[end:]))
	if size > int64(end) {
		return errDamaged
	}
	footer, _, err := decodeThrift[format.FileMetaData](body[end-int(size) : end])
	if err != nil {
		return err
	}
	if err := checkSchema(footer.Schema); err != nil {
		return err
	}
	for _, group := range footer.RowGroups {
		for _, chunk := range group.Columns {
			if err := checkChunk(content, &chunk.MetaData, b); err != nil {
				return err
			}
		}
	}
	return nil
}

func checkSchema(schema []format.SchemaElement) error {
	structures := 0
	for _, element := range schema {
		children := int(element.NumChildren.V)
		if children > 0 {
			structures++
		}
		if children < 0 || children > len(schema) || structures > maxStructures {
			return errDamaged
		}
	}
	return nil
}

func checkChunk(content []byte, chunk *format.ColumnMetaData, b *budget) error {
	start := chunk.DataPageOffset
	if chunk.DictionaryPageOffset != 0 {
		start = chunk.DictionaryPageOffset
	}
	if start < 0 || start > int64(len(content)) || chunk.TotalCompressedSize < 0 {
		return errDamaged
	}
	pages := content[start:]
	pages = pages[:min(int64(len(pages)), chunk.TotalCompressedSize)]
	for len(pages) > 0 {
		header, size, err := decodeThrift[format.PageHeader](pages)
		if err != nil {
			return err
		}
		packed, unpacked := int(header.CompressedPageSize), int(header.UncompressedPageSize)
		values := max(header.DataPageHeader.V.NumValues, header.DataPageHeaderV2.V.NumValues, header.DictionaryPageHeader.V.NumValues)
		if packed < 0 || packed > len(pages)-size || unpacked < 0 {
			return errDamaged
		}
		if err := b.spend(size + max(unpacked, int(values))); err != nil {
			return err
		}
		if err := checkPage(pages[size:size+packed], &header, chunk.Codec); err != nil {
			return err
		}
		pages = pages[size+packed:]
	}
	return nil
}

// checkPage makes sure that a page unpacks to no more than its header declares.
func checkPage(page []byte, header *format.PageHeader, codec format.CompressionCodec) error {
	if v2 := header.DataPageHeaderV2; v2.Valid {
		// The levels of such a page come first, and are never compressed.
		levels := int64(v2.V.RepetitionLevelsByteLength) + int64(v2.V.DefinitionLevelsByteLength)
		if levels < 0 || levels > int64(len(page)) {
			return errDamaged
		}
		page = page[levels:]
		if v2.V.IsCompressed.Valid && !v2.V.IsCompressed.V {
			return nil
		}
	}
	if len(page) == 0 {
		return nil
	}
	declared := int(header.UncompressedPageSize)
	size, err := unpackedSize(page, codec, declared)
	if err == nil && size > declared {
		return errDamaged
	}
	return err
}

// unpackedSize stops counting once it has passed the limit.
func unpackedSize(page []byte, codec format.CompressionCodec, limit int) (size int, err error) {
	var unpacked io.Reader
	switch codec {
	case format.Uncompressed:
		return 0, nil
	case format.Snappy:
		return snappy.DecodedLen(page)
	case format.Lz4Raw:
		return lz4.UncompressBlock(page, make([]byte, limit))
	case format.Gzip:
		unpacked, err = gzip.NewReader(bytes.NewReader(page))
	case format.Zstd:
		unpacked, err = newZstandard(bytes.NewReader(page))
	case format.Brotli:
		unpacked = brotli.NewReader(bytes.NewReader(page))
	default:
		err = fmt.Errorf("its compression, %s, is not read; save it with Snappy or Zstandard", codec)
	}
	if err != nil {
		return 0, err
	}
	n, err := io.Copy(io.Discard, io.LimitReader(unpacked, int64(limit)+1))
	return int(n), err
}

// decodeThrift decodes the structure at the start of data, and returns its size. It walks
// over the structure first, so that no list is allocated whose items are not there.
func decodeThrift[T format.FileMetaData | format.PageHeader](data []byte) (decoded T, size int, err error) {
	w := thriftWalker{data: data}
	if !w.passValue(thrift.STRUCT, 0) {
		return decoded, 0, errDamaged
	}
	size = len(data) - len(w.data)
	err = thrift.Unmarshal(new(thrift.CompactProtocol), bytes.Clone(data[:size]), &decoded)
	return decoded, size, err
}

// thriftWalker passes over values in Thrift's compact protocol. Its methods report whether the value was whole.
type thriftWalker struct {
	data  []byte // what is left
	items int    // counts those of all lists
}

func (w *thriftWalker) passValue(t thrift.Type, depth int) bool {
	switch t {
	case thrift.TRUE, thrift.FALSE, thrift.I8:
		return w.passBytes(1)
	case thrift.DOUBLE:
		return w.passBytes(8)
	case thrift.I16, thrift.I32, thrift.I64:
		_, ok := w.varint()
		return ok
	case thrift.BINARY:
		size, ok := w.varint()
		return ok && w.passBytes(size)
	case thrift.LIST, thrift.SET:
		return depth < markup.MaxDepth && w.passList(depth+1)
	case thrift.STRUCT:
		return depth < markup.MaxDepth && w.passFields(depth+1)
	}
	return false
}

// passList reads a byte with the number of items and their type. A number of 15 or more follows it.
func (w *thriftWalker) passList(depth int) bool {
	count, t, ok := w.nibbles()
	if ok && count == 15 {
		count, ok = w.varint()
	}
	for ; ok && count > 0; count-- {
		w.items++
		ok = w.items <= maxListItems && w.passValue(t, depth)
	}
	return ok
}

// passFields reads, for each field, a byte with the step from the last id and the type.
// If the step is 0, the id follows. A boolean's value is in its type.
func (w *thriftWalker) passFields(depth int) bool {
	for {
		step, t, ok := w.nibbles()
		if !ok || t == thrift.STOP {
			return ok && step == 0
		}
		if step == 0 {
			_, ok = w.varint()
		}
		if !ok || t != thrift.TRUE && t != thrift.FALSE && !w.passValue(t, depth) {
			return false
		}
	}
}

func (w *thriftWalker) nibbles() (high uint64, low thrift.Type, ok bool) {
	if len(w.data) == 0 {
		return 0, 0, false
	}
	c := w.data[0]
	w.data = w.data[1:]
	return uint64(c >> 4), thrift.Type(c & 15), true
}

func (w *thriftWalker) varint() (uint64, bool) {
	x, size := binary.Uvarint(w.data)
	return x, size > 0 && w.passBytes(uint64(size))
}

func (w *thriftWalker) passBytes(n uint64) bool {
	if n > uint64(len(w.data)) {
		return false
	}
	w.data = w.data[n:]
	return true
}
