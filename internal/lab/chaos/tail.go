package chaos

import (
	"bytes"
	"context"
	"io"
	"os"
	"time"
)

// tail follows a node's log. Its text is all that it has read, which begins at the offset start.
type tail struct {
	path  string
	start int64
	text  []byte
}

// tail begins at the present end of the log.
func (m *member) tail() *tail {
	t := &tail{path: m.LogFile}
	if info, err := os.Stat(t.path); err == nil {
		t.start = info.Size()
	}
	return t
}

// read takes what has been added. If that fails, the lines count as not yet written.
func (t *tail) read() {
	file, err := os.Open(t.path)
	if err != nil {
		return
	}
	defer file.Close()
	if _, err := file.Seek(t.start+int64(len(t.text)), io.SeekStart); err == nil {
		more, _ := io.ReadAll(file)
		t.text = append(t.text, more...)
	}
}

func (t *tail) has(text string) bool {
	t.read()
	return bytes.Contains(t.text, []byte(text))
}

// latest returns the time of the last line that has a text, or "". Such times sort as strings do.
func (t *tail) latest(text string) string {
	t.read()
	at := bytes.LastIndex(t.text, []byte(text))
	if at < 0 {
		return ""
	}
	line := t.text[bytes.LastIndexByte(t.text[:at], '\n')+1:]
	stamp, _, _ := bytes.Cut(line, []byte(" "))
	return string(stamp)
}

// within reports whether the log has begun something that it has not ended.
func (t *tail) within(begin, end string) bool {
	t.read()
	return bytes.LastIndex(t.text, []byte(begin)) > bytes.LastIndex(t.text, []byte(end))
}

// glimpse is await for a condition that may hold for only some milliseconds.
func glimpse(ctx context.Context, patience time.Duration, holds func() bool) {
	for start := time.Now(); time.Since(start) < patience && !holds() && sleep(ctx, time.Millisecond); {
		continue
	}
}
