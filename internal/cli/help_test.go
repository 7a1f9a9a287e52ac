package cli

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/loading"
)

func allCommands(command *cobra.Command) []*cobra.Command {
	all := []*cobra.Command{command}
	for _, below := range command.Commands() {
		all = append(all, allCommands(below)...)
	}
	return all
}

// exampleCall finds the arguments of each kmst in a line of shell.
var exampleCall = regexp.MustCompile(`(?:^ +|\| |<\(|&& )kmst ([^|<>)#&]*)`)

func TestEveryCommandHasExamplesThatParse(t *testing.T) {
	for _, command := range allCommands(rootCommand(console.Console{})) {
		path := command.CommandPath()
		help := output(t, "", append(strings.Fields(path)[1:], "--help")...)
		if !strings.Contains(help, "Examples:\n"+command.Example) || !strings.Contains(command.Example, path) {
			t.Errorf("%s --help has no example of it", path)
		}
		for line := range strings.Lines(command.Example) {
			for _, call := range exampleCall.FindAllStringSubmatch(line, -1) {
				if err := parseOnly(call[1]); err != nil {
					t.Errorf("the example %q of %s: %v", line, path, err)
				}
			}
		}
	}
}

var shellWord = regexp.MustCompile(`'[^']*'|"[^"]*"|\S+`)

func parseOnly(line string) error {
	command, args, err := rootCommand(console.Console{}).Find(shellWord.FindAllString(line, -1))
	if err == nil {
		err = command.ParseFlags(args)
	}
	if err != nil {
		return err
	}
	return command.ValidateArgs(command.Flags().Args())
}

func TestCompletion(t *testing.T) {
	const files, nothingElse, directories = ":0", ":4", ":16"
	for line, want := range map[string][]string{
		"sw":                        {"sweep", nothingElse},
		"sweep ":                    {files},
		"sweep g ":                  {nothingElse},
		"restore ":                  {files},
		"drop ":                     {nothingElse},
		"sweep --rep":               {"--report", nothingElse},
		"sweep --report ":           {files},
		"sweep --to ":               {nothingElse},
		"run --ops ":                {files},
		"run g --engine ":           append(slices.Clone(loading.EngineNames), nothingElse),
		"run g --roots ":            {"log", "sqrt", nothingElse},
		"node --data ":              {directories},
		"node --log-format ":        {"text", "json", nothingElse},
		"gen gr":                    {"grid", nothingElse},
		"gen updates ":              {files},
		"status --credential-file ": {files},
	} {
		r := invoke(t, "", append([]string{cobra.ShellCompNoDescRequestCmd}, strings.Split(line, " ")...)...)
		if got := strings.Fields(r.out); r.status != console.ExitDone || !slices.Equal(got, want) {
			t.Errorf("kmst %s<tab> gave %q and status %d, want %q", line, got, r.status, want)
		}
	}
}

func TestCompletionScripts(t *testing.T) {
	for shell := range completionExamples {
		if script := output(t, "", "completion", shell); !strings.Contains(script, cobra.ShellCompRequestCmd) {
			t.Errorf("the script for %s never asks kmst:\n%s", shell, script)
		}
	}
	if r := invoke(t, "", "completion", "csh"); r.status != console.ExitUsage {
		t.Errorf("an unknown shell gave %+v", r)
	}
}
