package probecmd

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/files/probes"
	"github.com/kinetic-mst/kmst/internal/model"
	"github.com/kinetic-mst/kmst/internal/model/durable"
)

// journal keeps the answers that have been paid for. There is no file until there is one.
type journal struct {
	console.Console
	path      string
	temporary bool // it is removed after a run that succeeds

	present  bool // the file is there, and is known to be a journal
	whole    int  // its bytes, less any line that was cut short
	answers  int
	writable bool
	file     *os.File
}

func (j *journal) read() ([]probes.Saved, error) {
	info, err := os.Stat(j.path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err == nil && !info.Mode().IsRegular() {
		err = errors.New("it is not a regular file")
	}
	var text []byte
	if err == nil {
		text, err = os.ReadFile(j.path)
	}
	if err != nil {
		return nil, j.unusable(err)
	}
	answers, whole, err := probes.ReadJournal(text, j.path)
	if err != nil {
		return nil, err
	}
	if whole < len(text) {
		j.Warn(j.path + ": the last line was cut short, and is ignored")
	}
	j.present, j.whole, j.answers = true, whole, len(answers)
	return answers, nil
}

func (j *journal) unusable(err error) error {
	return console.InFile(j.path, fmt.Errorf("cannot keep answers here: %w; name another file with --journal", console.WithoutPath(err)))
}

// prepare checks that an answer could be saved, and drops a line that was cut short.
func (j *journal) prepare() (err error) {
	switch {
	case j.writable:
	case j.present:
		err = os.Truncate(j.path, int64(j.whole))
	default:
		if err = durable.Create(j.path, []byte(probes.JournalHeader)); err != nil {
			return j.unusable(err)
		}
		err = os.Remove(j.path)
	}
	if err != nil {
		return j.unusable(err)
	}
	j.writable = true
	return nil
}

// append returns once the answer would survive a crash. If it fails, the error has the answer.
func (j *journal) append(u unknown, value []float64) error {
	defer j.Shutdown.Hold()()
	var text []byte
	if j.whole == 0 {
		text = []byte(probes.JournalHeader)
	}
	if err := j.write(probes.AppendSaved(text, model.Name(u.name), value)); err != nil {
		return console.InFile(j.path, fmt.Errorf("cannot save the answer %s for %s: %w", appendNumbers(nil, value, ' '), u.text(), console.WithoutPath(err)))
	}
	j.answers++
	return nil
}

func (j *journal) write(text []byte) (err error) {
	if j.file == nil {
		if j.file, err = os.OpenFile(j.path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666); err != nil {
			return err
		}
		j.present = true
		durable.SyncParent(j.path)
	}
	n, err := j.file.Write(text)
	j.whole += n
	return cmp.Or(err, j.file.Sync())
}

func (j *journal) close() {
	if j.file != nil {
		j.file.Close() // all of it has been synced
		j.file = nil
	}
}

// finish removes a journal that nobody named, so that a later run does not take old measurements for new.
func (j *journal) finish() {
	j.close()
	if j.temporary && j.present {
		if err := os.Remove(j.path); err != nil {
			j.Warn(fmt.Sprintf("%v; a later run would reuse its answers", err))
		}
	}
}
