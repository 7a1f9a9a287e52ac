package unpack

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/compress"
)

func parquetOf[Row any](t testing.TB, rows []Row, options ...parquet.WriterOption) string {
	t.Helper()
	var file bytes.Buffer
	w := parquet.NewGenericWriter[Row](&file, options...)
	_, err := w.Write(rows)
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

type edgeRow struct {
	Source string   `parquet:"source,dict"`
	Target int64    `parquet:"target,delta"`
	Weight *float64 `parquet:"weight"`
}

var codecs = []compress.Codec{&parquet.Uncompressed, &parquet.Snappy, &parquet.Gzip, &parquet.Zstd, &parquet.Brotli, &parquet.Lz4Raw}

func TestParquetInEveryEncoding(t *testing.T) {
	var rows []edgeRow
	want := "source,target,weight\n"
	for i := range 700 {
		row, weight := edgeRow{Source: fmt.Sprint("é ", i%7), Target: int64(i)}, ""
		if i%5 > 0 {
			row.Weight, weight = new(float64(i)/3), fmt.Sprint(float64(i)/3)
		}
		rows, want = append(rows, row), want+fmt.Sprintf("%q,%d,%s\n", row.Source, i, weight)
	}
	for _, codec := range codecs {
		for _, version := range []int{1, 2} {
			file := parquetOf(t, rows, parquet.Compression(codec), parquet.DataPageVersion(version), parquet.MaxRowsPerRowGroup(400), parquet.PageBufferSize(1000))
			if got := outcome(file, ""); got != want {
				t.Errorf("%s, pages of version %d: got %.200s", codec, version, got)
			}
		}
	}
}

func TestParquetTypes(t *testing.T) {
	type row struct {
		Price  int64     `parquet:"price,decimal(2:10)"`
		Day    int32     `parquet:"day,date"`
		Seen   time.Time `parquet:"seen,timestamp(microsecond)"`
		Count  uint32    `parquet:"count"`
		Shape  []byte    `parquet:"shape"`
		Stops  []int32   `parquet:"stops,list"`
		Cost   struct{ Day float32 }
		Labels string `parquet:"__index_level_0__"`
	}
	r := row{Price: -1050, Day: 1, Seen: time.UnixMilli(1500), Count: 1 << 31, Shape: []byte{0, 255}, Stops: []int32{1, 2}, Labels: "a"}
	r.Cost.Day = 0.5
	file := parquetOf(t, []row{r}, parquet.KeyValueMetadata("pandas", `{"index_columns": ["__index_level_0__"]}`))
	const want = ",price,day,seen,count,shape,Cost.Day\na,-10.5,1970-01-02,1970-01-01T00:00:01.5Z,2147483648,\\x00ff,0.5\n"
	if got := outcome(file, ""); got != want {
		t.Errorf("got %s", got)
	}
}

func TestFloat16(t *testing.T) {
	for bits, want := range map[uint16]string{0x3c00: "1", 0xc100: "-2.5", 0x7bff: "65504", 1: "5.960464477539063e-08", 0x7c00: "+Inf", 0x7e00: "NaN"} {
		if got := fmt.Sprint(fromFloat16(bits)); got != want {
			t.Errorf("%#x gives %s, want %s", bits, got, want)
		}
	}
}

func TestDamagedParquet(t *testing.T) {
	withFooter := func(footer string) string {
		return "PAR1\x15" + footer + string(binary.LittleEndian.AppendUint32(nil, uint32(len(footer)))) + parquetMagic
	}
	const damaged = "error: cannot unpack the parquet data: the file is damaged"
	whole := parquetOf(t, []edgeRow{{Source: "a"}})
	for file, want := range map[string]string{
		whole[:len(whole)-1]:                           "error: the parquet data is cut short",
		whole[:len(whole)-8] + "\xff\xff\xff\xffPAR1":  damaged,
		withFooter("\x29\xfc\xff\xff\xff\xff\x07\x00"): damaged, // a list of two billion columns
		withFooter(strings.Repeat("\x1c", 1000)):       damaged, // structures within structures
	} {
		if got := outcome(file, ""); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestParquetIsBounded(t *testing.T) {
	const want = "the parquet data unpacks to more than 200 times its size; if that is right, save it as CSV first"
	type onlySource struct {
		Source string `parquet:"source,dict"`
	}
	sources := slices.Repeat([]onlySource{{strings.Repeat("x", 1000)}}, 5000)
	if got := bombFault(parquetOf(t, sources)); got != want {
		t.Errorf("got %.200s", got)
	}
}

func FuzzParquet(f *testing.F) {
	for _, codec := range codecs {
		f.Add(parquetOf(f, []edgeRow{{Source: "a", Target: 1, Weight: new(0.5)}, {Source: "b"}}, parquet.Compression(codec)))
	}
	f.Fuzz(fuzz)
}
