// Package release checks that the command line keeps what it has promised.
package release

import (
	"flag"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/kinetic-mst/kmst/internal/cli"
)

const (
	// promisesFile has a line for each command and each flag that scripts may rely on.
	// It only grows: a line that is taken out is a broken promise.
	promisesFile = "commands.txt"
	// With this variable set, the test binary is kmst.
	beMain = "KMST_TEST_MAIN"
)

var update = flag.Bool("update", false, "add new commands and flags to "+promisesFile)

func TestMain(m *testing.M) {
	if os.Getenv(beMain) != "" {
		os.Exit(cli.Main(os.Args[1:]))
	}
	os.Exit(m.Run())
}

func TestCommandsAndFlagsOnlyGrow(t *testing.T) {
	text, err := os.ReadFile(promisesFile)
	if err != nil {
		t.Fatal(err)
	}
	promised := strings.Split(strings.TrimSpace(string(text)), "\n")
	offered := describe(t, nil, "")

	for _, line := range without(promised, offered) {
		t.Errorf("%q is gone, but scripts may rely on it", line)
	}
	added := without(offered, promised)
	if *update {
		all := slices.Concat(promised, added)
		slices.Sort(all)
		if err := os.WriteFile(promisesFile, []byte(strings.Join(all, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
		return
	}
	for _, line := range added {
		t.Errorf("%q is new: add it to %s with go test ./release -update", line, promisesFile)
	}
}

func without(lines, others []string) []string {
	return slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return slices.Contains(others, line) })
}

// flagLine matches a flag in a command's help: its letter, if any, its name, and the start of its placeholder, if any.
var flagLine = regexp.MustCompile(`(?m)^  (?:(-\w), |    )(--[\w-]+)( \S)?`)

// describe returns the lines of promisesFile for a command and those below it. It learns them
// as a user would, from the help and the shell completion, so it does not depend on how they are made.
func describe(t *testing.T, words []string, parentHelp string) []string {
	name := strings.Join(slices.Concat([]string{"kmst"}, words), " ")
	lines := []string{name}
	help := kmst(t, slices.Concat(words, []string{"--help"}))
	if help == parentHelp {
		return lines // the last word is one of a fixed set of arguments, as in "gen grid"
	}

	_, flags, _ := strings.Cut(help, "\nFlags:\n")
	for _, match := range flagLine.FindAllStringSubmatch(flags, -1) {
		letter, long, value := match[1], match[2], ""
		if match[3] != "" {
			value = " VALUE"
		}
		lines = append(lines, name+" "+long+value)
		if letter != "" {
			lines = append(lines, name+" "+letter+value)
		}
	}

	if name == "kmst help" {
		return lines // its completions are all the other commands again
	}
	for _, word := range strings.Fields(kmst(t, slices.Concat([]string{"__completeNoDesc"}, words, []string{""}))) {
		// Completion also offers the flags that are required, and ends with a directive such as ":4".
		if word[0] != '-' && word[0] != ':' {
			lines = append(lines, describe(t, slices.Concat(words, []string{word}), help)...)
		}
	}
	return lines
}

// kmst runs the command in a process of its own, and returns its standard output.
func kmst(t *testing.T, args []string) string {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	command := exec.CommandContext(t.Context(), self, args...)
	command.Env = append(os.Environ(), beMain+"=1", "GORACE=atexit_sleep_ms=0")
	output, err := command.Output()
	if err != nil {
		t.Fatalf("kmst %q: %v", args, err)
	}
	return string(output)
}
