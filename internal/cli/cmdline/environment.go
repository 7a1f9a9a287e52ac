package cmdline

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/kinetic-mst/kmst/internal/cli/console"
)

func variableOf(flag string) string {
	return "KMST_" + strings.ToUpper(strings.ReplaceAll(flag, "-", "_"))
}

// withoutVariable is the annotation of a flag that only the command line sets.
const withoutVariable = "without-variable"

// IgnoreVariable keeps a flag from being set by its variable, which is meant for other commands.
func IgnoreVariable(command *cobra.Command, flag string) {
	command.Flag(flag).Annotations = map[string][]string{withoutVariable: nil}
}

// ReadEnvironment sets the flags that were not given from their variables, and
// leaves them not Changed. It looks at no other variable, since Kubernetes makes
// its own, such as KMST_PORT, for a service named kmst.
func ReadEnvironment(c console.Console, command *cobra.Command) (err error) {
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		variable := variableOf(flag.Name)
		value := c.Getenv(variable)
		_, builtIn := flag.Annotations[cobra.FlagSetByCobraAnnotation]
		_, ignored := flag.Annotations[withoutVariable]
		if builtIn || ignored || flag.Changed || value == "" || err != nil {
			return
		}
		if refusal := flag.Value.Set(value); refusal != nil && flag.Value.Type() == "bool" {
			err = Usagef("invalid value %q for %s: it must be true or false", value, variable)
		} else if refusal != nil {
			err = Usagef("invalid value %q for %s: %w", value, variable, refusal)
		}
	})
	return err
}

// Origin names the flag or the variable that set a flag, or is "" if neither did.
func Origin(c console.Console, command *cobra.Command, flag string) string {
	switch variable := variableOf(flag); {
	case command.Flags().Changed(flag):
		return "--" + flag
	case c.Getenv(variable) != "":
		return variable
	}
	return ""
}
