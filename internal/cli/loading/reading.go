package loading

import (
	"cmp"
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/files/graphs"
	"github.com/kinetic-mst/kmst/internal/files/matrices"
	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/files/times"
)

// RegisterColumns adds the flags that say how to read a GRAPH.
func RegisterColumns(command *cobra.Command, columns *kmst.ReadOptions) {
	flags := command.Flags()
	flags.Var(cmdline.Text(&columns.Format, cmdline.OneOf(graphs.Formats...)), "format",
		"read GRAPH as `FORMAT`: "+strings.Join(graphs.Formats, ", ")+" (default: by its content)")
	flags.StringVar(&columns.Source, "source", "", "the `COLUMN` of one end of an edge")
	flags.StringVar(&columns.Target, "target", "", "the `COLUMN` of the other end")
	flags.StringVar(&columns.Weight, "weight", "", "the `COLUMN` of the weight at t = 0, or none")
	flags.StringVar(&columns.Slope, "slope", "", "the `COLUMN` of the slope, or none")
	flags.StringVar(&columns.EndWeight, "end-weight", "", "the `COLUMN` of the weight at t = 1, in place of a slope")
	RegisterMatrix(command, columns)
	flags.StringVar(&columns.VertexNames, "vertex-names", "", "name the vertices by an `ATTRIBUTE` of theirs, or by id (default: by the format)")
	flags.Var(seedFlag{&columns.RandomWeights}, "random-weights", "give edges without a weight one between 0 and 1, drawn from `SEED`")
	flags.BoolVar(&columns.NumericNames, "numeric-names", false, "make one vertex of names that are the same number, such as 2 and 2.0")
	flags.BoolVar(&columns.Trust, "trust", false, "take a list or a table as it is read, without asking whether it is a plausible graph")
	RegisterPoints(command, columns)
	RegisterText(command, columns)
}

// RegisterMatrix adds the flags that say how to read a matrix.
func RegisterMatrix(command *cobra.Command, columns *kmst.ReadOptions) {
	flags := command.Flags()
	flags.Var(cmdline.Text(&columns.Zeros, cmdline.OneOf(matrices.Zeros...)), "zeros", "what a 0 in a matrix `MEANS`: edge or none (default: edge, with a warning)")
	flags.Var(cmdline.Text(&columns.Triangle, cmdline.OneOf(matrices.Triangles...)), "triangle", "the `SIDE` of a matrix to read: upper, lower or both (default: by the content)")
}

// RegisterText adds the flags that settle what a file of any kind may leave in doubt.
func RegisterText(command *cobra.Command, reading *kmst.ReadOptions) {
	flags := command.Flags()
	flags.Var(cmdline.Text(&reading.Encoding, text.CheckEncoding), "encoding", "the `NAME` of the text encoding, such as windows-1251 (default: by the content)")
	flags.Var(cmdline.Text(&reading.Decimal, cmdline.OneOf(text.DecimalMarks...)), "decimal", "the decimal `MARK`, point or comma (default: by the content)")
	flags.Var(cmdline.Text(&reading.Dates, cmdline.OneOf(times.Orders...)), "dates", "the `ORDER` of a date like 01/02/2024, day-first or month-first (default: by the other dates)")
	flags.StringVar(&reading.Sheet, "sheet", "", "the `NAME` of the sheet to read from a workbook (default: the first)")
	flags.Var(cmdline.Count(&reading.SkipLines, 0), "skip-lines", "pass over the first `N` lines")
	flags.BoolVar(&reading.SkipInvalid, "skip-invalid", false, "leave out rows that lack a name or a number, and say how many")
	flags.BoolVar(&reading.Strict, "strict", false, "make any doubt about how a file is read an error, in place of a warning")
}

// CheckColumns refuses choices of columns that contradict each other.
func CheckColumns(columns kmst.ReadOptions) error {
	if columns.Slope != "" && columns.EndWeight != "" {
		return cmdline.Usagef("give --slope or --end-weight, not both")
	}
	return nil
}

// RefuseColumns is for a command that was given no GRAPH.
func RefuseColumns(command *cobra.Command) error {
	columns := cmdline.RefuseFlags(command, "names a column, but there is no GRAPH to read it from", "source", "target", "weight", "slope", "end-weight", "id", "position", "axes")
	if command.Flags().Lookup("ops-format") != nil {
		return cmp.Or(text.Advise(columns, "for the operations, give --ops-columns"),
			cmdline.RefuseFlags(command, "is for a GRAPH, and there is none; for the operations, give --ops-format", "format"))
	}
	return cmp.Or(columns, cmdline.RefuseFlags(command, "says how to read a GRAPH, and there is none",
		"format", "random-weights", "zeros", "triangle", "vertex-names", "sheet", "encoding", "decimal", "skip-lines", "skip-invalid", "numeric-names", "trust"))
}

// seedFlag is nil until it is given.
type seedFlag struct{ seed **uint64 }

func (f seedFlag) Type() string { return "seed" }

func (f seedFlag) String() string {
	if *f.seed == nil {
		return ""
	}
	return strconv.FormatUint(**f.seed, 10)
}

func (f seedFlag) Set(text string) error {
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return errors.New("it must be a whole number that is not negative")
	}
	*f.seed = &seed
	return nil
}
