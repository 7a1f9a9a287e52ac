package probecmd

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/files/probes"
)

const (
	mostAnswerBytes = 4 << 10
	// A process that a command leaves behind may hold its output open for ever.
	outputPatience = time.Second
)

var errLongAnswer = errors.New("it printed more than 4 KiB")

// probeCommand measures by running a program. No shell ever sees the names.
type probeCommand struct {
	console.Console
	line    string
	timeout time.Duration // 0 for none
}

func (p probeCommand) ask(ctx context.Context, s *survey, i int) ([]float64, error) {
	words, err := commandWords(p.line)
	if err != nil {
		return nil, err
	}
	text, err := p.run(ctx, words[0], append(words[1:], s.unknowns[i].words()...))
	var value []float64
	if err == nil {
		value, err = probes.ParseAnswer(text, s.numbers)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", words[0], err)
	}
	return value, s.check(i, value)
}

func (p probeCommand) run(ctx context.Context, program string, args []string) (string, error) {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	if p.timeout > 0 {
		defer time.AfterFunc(p.timeout, func() { stop(fmt.Errorf("no answer within %v", p.timeout)) }).Stop()
	}
	out := answerBuffer{stop: stop}
	command := exec.CommandContext(ctx, program, args...)
	command.Stdout, command.Stderr, command.WaitDelay = &out, p.Err, outputPatience
	cancelWithChildren(command)
	err := command.Run()
	if unfound, ok := errors.AsType[*exec.Error](err); ok {
		err = unfound.Err
	}
	switch {
	case out.overflowed:
		return "", errLongAnswer
	case err == nil, errors.Is(err, exec.ErrWaitDelay) && bytes.HasSuffix(out.text, []byte("\n")):
		return string(out.text), nil
	case ctx.Err() != nil:
		return "", context.Cause(ctx)
	case errors.Is(err, exec.ErrWaitDelay):
		return "", errors.New("it ended without a whole line, and left its output open")
	}
	return "", console.WithoutPath(err)
}

// answerBuffer stops a command that prints too much.
type answerBuffer struct {
	text       []byte
	overflowed bool
	stop       context.CancelCauseFunc
}

func (b *answerBuffer) Write(p []byte) (int, error) {
	b.overflowed = len(b.text)+len(p) > mostAnswerBytes
	if b.overflowed {
		b.stop(errLongAnswer)
		return 0, errLongAnswer
	}
	b.text = append(b.text, p...)
	return len(p), nil
}

func checkCommand(line string) error {
	_, err := commandWords(line)
	return err
}

// commandWords splits a line at white space outside quotes, unless all of it is the
// path of a file. A backslash is no escape, since it is in every path on Windows.
func commandWords(line string) ([]string, error) {
	words, err := splitWords(line)
	if info, statErr := os.Stat(line); statErr == nil && !info.IsDir() && (len(words) != 1 || words[0] != line) {
		if filepath.Base(line) == line {
			line = "." + string(filepath.Separator) + line // or it would be sought on PATH
		}
		return []string{line}, nil
	}
	if err == nil && (len(words) == 0 || words[0] == "") {
		return nil, errors.New("it names no program")
	}
	return words, err
}

func splitWords(line string) (words []string, err error) {
	const blanks = " \t\r\n"
	for line = strings.TrimLeft(line, blanks); line != ""; line = strings.TrimLeft(line, blanks) {
		var word strings.Builder
		for line != "" && !strings.Contains(blanks, line[:1]) {
			part, rest, closed := line[:1], line[1:], true
			if part == `"` || part == "'" {
				part, rest, closed = strings.Cut(rest, part)
			}
			if !closed {
				return nil, errors.New("a quote is not closed")
			}
			word.WriteString(part)
			line = rest
		}
		words = append(words, word.String())
	}
	return words, nil
}
