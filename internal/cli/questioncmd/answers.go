package questioncmd

import (
	"github.com/kinetic-mst/kmst"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
)

// answerStyle appends the records that only these commands have, each with its newline.
type answerStyle interface {
	outcome(dst []byte, o kmst.Outcome, line int, t float64) []byte
	sensitivity(dst []byte, s kmst.Sensitivity, o kmst.Options) []byte
	corner(dst []byte, c choice) []byte
}

// The methods of the two styles are beside the commands that print with them.
type (
	jsonAnswers struct{}
	textAnswers struct{}
)

// answerPrinter is a printer with the answerStyle that matches its own.
type answerPrinter struct {
	*printing.Printer
	style answerStyle
}

func newAnswerPrinter(c console.Console, json bool) answerPrinter {
	if json {
		return answerPrinter{printing.New(c, json), jsonAnswers{}}
	}
	return answerPrinter{printing.New(c, json), textAnswers{}}
}
