package replica

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/hashicorp/go-hclog"
)

// Raft reports a node that is down several times a second.
const repeatAfter = time.Minute

// routine has the warnings that Raft gives in a healthy deployment, as when a node starts or joins.
var routine = []string{
	"heartbeat timeout reached", "no known peers", "not part of stable configuration", "failed to get previous log",
	"appendEntries rejected", "failed to get log", "rejecting pre-vote request", "rejecting vote request", "Election timeout reached",
}

func raftLogger(log *slog.Logger) hclog.Logger {
	l := hclog.NewInterceptLogger(&hclog.LoggerOptions{Output: io.Discard, Level: hclog.Off})
	l.RegisterSink(&sink{log: log.With("part", "raft"), warned: map[string]time.Time{}})
	return l
}

// sink passes on Raft's troubles as warnings, and its repeats and all else for debugging.
type sink struct {
	log    *slog.Logger
	mu     sync.Mutex
	warned map[string]time.Time // by message, of which Raft has a fixed set
}

func (s *sink) Accept(_ string, level hclog.Level, message string, args ...any) {
	to := slog.LevelDebug
	s.mu.Lock()
	usual := slices.ContainsFunc(routine, func(start string) bool { return strings.HasPrefix(message, start) })
	if level >= hclog.Warn && !usual && time.Since(s.warned[message]) > repeatAfter {
		to = slog.LevelWarn
		s.warned[message] = time.Now()
	}
	s.mu.Unlock()
	if !s.log.Enabled(context.Background(), to) {
		return
	}
	var attrs []slog.Attr
	for i := 0; i+1 < len(args); i += 2 {
		attrs = append(attrs, slog.String(fmt.Sprint(args[i]), fmt.Sprint(args[i+1])))
	}
	s.log.LogAttrs(context.Background(), to, message, attrs...)
}
