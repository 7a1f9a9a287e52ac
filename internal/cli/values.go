package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model/hostport"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// timeFlag is a time, spelt as in a file.
type timeFlag struct {
	t       *float64
	endless bool // inf is allowed
}

func (f timeFlag) Type() string { return "time" }

func (f timeFlag) String() string {
	if math.IsInf(*f.t, 1) {
		return "inf"
	}
	return strconv.FormatFloat(*f.t, 'g', -1, 64)
}

func (f timeFlag) Set(typed string) (err error) {
	parse := text.ParseNumber
	if f.endless {
		parse = text.ParseTime
	}
	*f.t, err = parse(typed)
	return err
}

// countFlag is a decimal integer with a lower bound.
type countFlag struct {
	n     *int
	least int
}

func (f countFlag) Type() string   { return "int" }
func (f countFlag) String() string { return strconv.Itoa(*f.n) }

func (f countFlag) Set(text string) (err error) {
	if *f.n, err = strconv.Atoi(text); err != nil || *f.n < f.least {
		return fmt.Errorf("it must be a whole number, at least %d", f.least)
	}
	return nil
}

// textFlag is a string that is not empty, as an unset shell variable would make
// it, and that passes check if there is one.
type textFlag struct {
	text  *string
	check func(string) error
}

func (f textFlag) Type() string   { return "string" }
func (f textFlag) String() string { return *f.text }

func (f textFlag) Set(text string) error {
	if *f.text = text; text == "" {
		return errors.New("it is empty")
	}
	if f.check != nil {
		return f.check(text)
	}
	return nil
}

func oneOf(choices ...string) func(string) error {
	return func(text string) error {
		if !slices.Contains(choices, text) {
			return choiceError{choices}
		}
		return nil
	}
}

type choiceError struct{ choices []string }

func (e choiceError) Error() string { return "it must be one of " + strings.Join(e.choices, ", ") }

func checkGraphName(name string) error {
	if wire.CheckLabel("graph name", name) != nil {
		return errors.New("a graph's name is at most 128 letters, digits, dots, dashes and underscores")
	}
	return nil
}

// graphNamesFlag is a list of graphs' names, each once, which grows if the flag is repeated.
type graphNamesFlag struct{ list *[]string }

func (f graphNamesFlag) Type() string   { return "names" }
func (f graphNamesFlag) String() string { return strings.Join(*f.list, ",") }

func (f graphNamesFlag) Set(text string) error {
	for name := range strings.SplitSeq(text, ",") {
		name = strings.TrimSpace(name)
		if name == "" {
			return errors.New("a name is empty")
		}
		if err := checkGraphName(name); err != nil {
			return err
		}
		if !slices.Contains(*f.list, name) {
			*f.list = append(*f.list, name)
		}
	}
	return nil
}

// addressesFlag is a list of HOST:PORT, which grows if the flag is repeated.
type addressesFlag struct{ list *[]string }

func (f addressesFlag) Type() string   { return "addresses" }
func (f addressesFlag) String() string { return strings.Join(*f.list, ",") }

func (f addressesFlag) Set(text string) error {
	for address := range strings.SplitSeq(strings.TrimSuffix(text, ","), ",") {
		address = strings.TrimSpace(address)
		if err := checkAddress(address); err != nil {
			return err
		}
		*f.list = append(*f.list, address)
	}
	return nil
}

func checkAddress(address string) error {
	if !hostport.Valid(address) {
		return fmt.Errorf("%q is not HOST:PORT", address)
	}
	return nil
}

// patienceFlag is a positive duration, no longer than a client may retry.
type patienceFlag struct{ d *time.Duration }

func (f patienceFlag) Type() string { return "duration" }

func (f patienceFlag) String() string {
	if *f.d == 0 {
		return ""
	}
	return f.d.String()
}

func (f patienceFlag) Set(text string) (err error) {
	const most = wire.AnswerLife / 2
	if *f.d, err = time.ParseDuration(text); err != nil || *f.d <= 0 || *f.d > most {
		return fmt.Errorf("it must be a duration such as 500ms, 10s or 2m, and at most %.0fm", most.Minutes())
	}
	return nil
}
