package cli

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/lab/chaos"
)

var completionExamples = map[string]string{
	"bash":       "  source <(kmst completion bash)",
	"zsh":        "  source <(kmst completion zsh)",
	"fish":       "  kmst completion fish | source",
	"powershell": "  kmst completion powershell | Out-String | Invoke-Expression",
}

// addCompletionCommand adds cobra's, which left alone succeeds on a shell that it does not know.
func addCompletionCommand(root *cobra.Command) {
	root.InitDefaultCompletionCmd()
	command := subcommand(root, "completion")
	command.Example = completionExamples["bash"] + "\n" + completionExamples["fish"]
	command.RunE = func(*cobra.Command, []string) error {
		return cmdline.Usagef("completion needs a shell: bash, zsh, fish or powershell")
	}
	for _, shell := range command.Commands() {
		shell.Example = completionExamples[shell.Name()]
	}
}

// teachCompletions derives from the help what may follow a command and its flags, and likewise for those below it.
func teachCompletions(command *cobra.Command) {
	if command.ValidArgs == nil && command.ValidArgsFunction == nil {
		takesFile := strings.Contains(command.Use, "GRAPH") || strings.Contains(command.Use, "FILE")
		command.ValidArgsFunction = func(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
			if takesFile && len(args) == 0 {
				return nil, cobra.ShellCompDirectiveDefault
			}
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
	}
	command.LocalFlags().VisitAll(func(flag *pflag.Flag) {
		_ = command.RegisterFlagCompletionFunc(flag.Name, cobra.FixedCompletions(flagValues(flag))) // unless it has its own
	})
	for _, below := range command.Commands() {
		teachCompletions(below)
	}
}

func flagValues(flag *pflag.Flag) ([]string, cobra.ShellCompDirective) {
	switch placeholder, _ := pflag.UnquoteUsage(flag); {
	case strings.HasPrefix(placeholder, "FILE"):
		return nil, cobra.ShellCompDirectiveDefault
	case placeholder == "DIR":
		return nil, cobra.ShellCompDirectiveFilterDirs
	case flag.Name == "roots":
		return []string{"log", "sqrt"}, cobra.ShellCompDirectiveNoFileComp
	case flag.Name == "faults":
		return chaos.Kinds(), cobra.ShellCompDirectiveNoFileComp
	}
	return cmdline.Choices(flag.Value), cobra.ShellCompDirectiveNoFileComp
}
