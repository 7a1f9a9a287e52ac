package text

import (
	"bytes"
	"encoding/binary"
	"unicode/utf16"
	"unicode/utf8"
)

// notUTF8 stands in for broken UTF-16, so that its line is refused. Library
// decoders write U+FFFD instead, which would merge distinct names.
const notUTF8 = 0xff

// decoder turns UTF-16 into UTF-8, and every line end into LF.
// It holds back only part of a character, never a line end.
type decoder struct {
	sniffed bool
	order   binary.ByteOrder // of UTF-16; nil for UTF-8
	held    []byte
	afterCR bool
}

// decode appends the text of src, the next piece of the input, to dst.
func (d *decoder) decode(dst, src []byte, last bool) []byte {
	if len(d.held) > 0 {
		src, d.held = append(d.held, src...), nil
	}
	if !d.sniffed {
		if len(src) == 0 || len(src) == 1 && !isLineEnd(src[0]) && !last {
			d.held = bytes.Clone(src)
			return dst
		}
		d.sniffed, d.order = true, utf16Order(src)
	}
	start := len(dst)
	if d.order == nil {
		dst = append(dst, src...)
	} else {
		dst = d.appendUTF16(dst, src)
		if last && len(d.held) > 0 {
			dst = append(dst, notUTF8)
		}
	}
	return dst[:start+d.unifyLineEnds(dst[start:])]
}

func isLineEnd(c byte) bool { return c == '\n' || c == '\r' }

// utf16Order returns the byte order of UTF-16, or nil for other text. It goes by a byte-order
// mark, or by the zero half of a first ASCII character.
func utf16Order(start []byte) binary.ByteOrder {
	starts := func(c byte) bool { return c >= '\t' && c < utf8.RuneSelf && !isLineEnd(c) }
	switch {
	case len(start) < 2:
	case start[0] == 0xff && start[1] == 0xfe, starts(start[0]) && start[1] == 0:
		return binary.LittleEndian
	case start[0] == 0xfe && start[1] == 0xff, start[0] == 0 && starts(start[1]):
		return binary.BigEndian
	}
	return nil
}

func (d *decoder) appendUTF16(dst, src []byte) []byte {
	const firstLowSurrogate = 0xdc00
	for len(src) >= 2 {
		r, size := rune(d.order.Uint16(src)), 2
		if utf16.IsSurrogate(r) && r < firstLowSurrogate {
			if len(src) < 4 {
				break
			}
			if pair := utf16.DecodeRune(r, rune(d.order.Uint16(src[2:]))); pair != utf8.RuneError {
				r, size = pair, 4
			}
		}
		if utf16.IsSurrogate(r) {
			dst = append(dst, notUTF8)
		} else {
			dst = utf8.AppendRune(dst, r)
		}
		src = src[size:]
	}
	d.held = bytes.Clone(src)
	return dst
}

// unifyLineEnds rewrites CRLF and CR as LF in place and returns the new length.
// A CR ends its line at once, so nobody waits to see whether an LF follows.
func (d *decoder) unifyLineEnds(text []byte) int {
	if !d.afterCR && bytes.IndexByte(text, '\r') < 0 {
		return len(text)
	}
	n, afterCR := 0, d.afterCR
	for _, c := range text {
		switch {
		case c == '\r':
			text[n] = '\n'
			n++
		case c != '\n' || !afterCR:
			text[n] = c
			n++
		}
		afterCR = c == '\r'
	}
	d.afterCR = afterCR
	return n
}
