package text

import (
	"strings"
	"testing"
)

func TestLongLineIsSkippedInBoundedMemory(t *testing.T) {
	lines := newLineReader(strings.NewReader(strings.Repeat("x", 32*MaxLineBytes) + "\r\nnext"))
	for lines.err == nil {
		lines.fill()
	}
	if held := cap(lines.partial); held > 2*MaxLineBytes {
		t.Errorf("held %d bytes", held)
	}
}
