package cli

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

func variableOf(flag string) string {
	return "KMST_" + strings.ToUpper(strings.ReplaceAll(flag, "-", "_"))
}

// withoutVariable is the annotation of a flag that only the command line sets.
const withoutVariable = "without-variable"

// ignoreVariable keeps a flag from being set by its variable, which is meant for other commands.
func ignoreVariable(command *cobra.Command, flag string) {
	command.Flag(flag).Annotations = map[string][]string{withoutVariable: nil}
}

// readEnvironment sets the flags that were not given from their variables, and
// leaves them not Changed. It looks at no other variable, since Kubernetes makes
// its own, such as KMST_PORT, for a service named kmst.
func (c console) readEnvironment(command *cobra.Command) (err error) {
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		variable := variableOf(flag.Name)
		value := c.getenv(variable)
		_, builtIn := flag.Annotations[cobra.FlagSetByCobraAnnotation]
		_, ignored := flag.Annotations[withoutVariable]
		if builtIn || ignored || flag.Changed || value == "" || err != nil {
			return
		}
		if refusal := flag.Value.Set(value); refusal != nil && flag.Value.Type() == "bool" {
			err = usagef("invalid value %q for %s: it must be true or false", value, variable)
		} else if refusal != nil {
			err = usagef("invalid value %q for %s: %w", value, variable, refusal)
		}
	})
	return err
}

// origin names the flag or the variable that set a flag, or is "" if neither did.
func (c console) origin(command *cobra.Command, flag string) string {
	switch variable := variableOf(flag); {
	case command.Flags().Changed(flag):
		return "--" + flag
	case c.getenv(variable) != "":
		return variable
	}
	return ""
}

// refuseFlags fails if one of the flags is on the command line. Their variables
// are let pass, because an environment is shared by runs of many kinds.
func refuseFlags(command *cobra.Command, reason string, flags ...string) error {
	for _, flag := range flags {
		if command.Flags().Changed(flag) {
			return usagef("--%s %s", flag, reason)
		}
	}
	return nil
}
