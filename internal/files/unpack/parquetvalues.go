package unpack

import (
	"bytes"
	"encoding/binary"
	"encoding/hex"
	"math"
	"math/big"
	"strconv"
	"time"
	"unicode/utf8"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"
)

const secondsPerDay = 24 * 60 * 60

// valueWriter appends a value that is not null, as a cell.
type valueWriter func(dst []byte, v parquet.Value) []byte

// writerFor goes by what a column's values mean, where the schema says, and otherwise by how they are stored.
func writerFor(t parquet.Type) valueWriter {
	var meaning format.LogicalTypeValue
	if logical := t.LogicalType(); logical != nil {
		meaning = logical.Value
	}
	switch meaning := meaning.(type) {
	case *format.DecimalType:
		return func(dst []byte, v parquet.Value) []byte { return appendDecimal(dst, v, int(meaning.Scale)) }
	case *format.DateType:
		return func(dst []byte, v parquet.Value) []byte {
			return appendDate(dst, time.Unix(secondsPerDay*int64(v.Int32()), 0))
		}
	case *format.TimestampType:
		perSecond := int64(time.Second / meaning.Unit.Value.Duration())
		return func(dst []byte, v parquet.Value) []byte {
			return appendInstant(dst, time.Unix(v.Int64()/perSecond, v.Int64()%perSecond*(int64(time.Second)/perSecond)))
		}
	case *format.Float16Type:
		return func(dst []byte, v parquet.Value) []byte {
			return appendNumber(dst, fromFloat16(binary.LittleEndian.Uint16(v.ByteArray())))
		}
	case *format.UUIDType:
		return func(dst []byte, v parquet.Value) []byte { return hex.AppendEncode(dst, v.ByteArray()) }
	case *format.IntType:
		if !meaning.IsSigned {
			return appendUnsigned
		}
	}
	return appendStored
}

func appendStored(dst []byte, v parquet.Value) []byte {
	switch v.Kind() {
	case parquet.Boolean:
		return strconv.AppendBool(dst, v.Boolean())
	case parquet.Int32:
		return strconv.AppendInt(dst, int64(v.Int32()), 10)
	case parquet.Int64:
		return strconv.AppendInt(dst, v.Int64(), 10)
	case parquet.Float:
		return appendNumber(dst, float64(v.Float()))
	case parquet.Double:
		return appendNumber(dst, v.Double())
	case parquet.Int96:
		// This is Spark's timestamp: the nanoseconds within a day, and then the Julian day.
		const julianDayOf1970 = 2440588
		words := v.Int96()
		return appendInstant(dst, time.Unix(secondsPerDay*(int64(words[2])-julianDayOf1970), int64(words[1])<<32|int64(words[0])))
	}
	data := v.ByteArray()
	if !utf8.Valid(data) || bytes.IndexByte(data, 0) >= 0 {
		return hex.AppendEncode(append(dst, `\x`...), data) // such as the geometry of a road
	}
	return appendCell(dst, string(data))
}

func appendUnsigned(dst []byte, v parquet.Value) []byte {
	if v.Kind() == parquet.Int32 {
		return strconv.AppendUint(dst, uint64(v.Uint32()), 10)
	}
	return strconv.AppendUint(dst, v.Uint64(), 10)
}

// appendDecimal appends an integer whose point belongs so many places to the left.
func appendDecimal(dst []byte, v parquet.Value, places int) []byte {
	const mostBytes, mostPlaces = 64, 200
	var digits big.Int
	switch v.Kind() {
	case parquet.Int32:
		digits.SetInt64(int64(v.Int32()))
	case parquet.Int64:
		digits.SetInt64(v.Int64())
	default:
		data := v.ByteArray() // in two's complement, highest byte first
		if len(data) > mostBytes {
			return append(dst, "NaN"...)
		}
		digits.SetBytes(data)
		if len(data) > 0 && data[0] >= 0x80 {
			digits.Sub(&digits, new(big.Int).Lsh(big.NewInt(1), uint(8*len(data))))
		}
	}
	if places < 0 || places > mostPlaces {
		return strconv.AppendInt(append(digits.Append(dst, 10), 'e'), -int64(places), 10)
	}
	value := new(big.Rat).SetFrac(&digits, new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(places)), nil))
	needed, _ := value.FloatPrec() // a decimal fraction is exact
	return append(dst, value.FloatString(needed)...)
}

// fromFloat16 widens a number with a sign, five bits of exponent and ten of fraction.
func fromFloat16(bits uint16) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch {
	case exponent == 0:
		return sign * math.Ldexp(fraction, -24)
	case exponent < 31:
		return sign * math.Ldexp(1024+fraction, exponent-25)
	case fraction == 0:
		return math.Inf(int(sign))
	}
	return math.NaN()
}
