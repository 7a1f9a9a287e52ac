package cmdline

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/kinetic-mst/kmst/internal/files/text"
	"github.com/kinetic-mst/kmst/internal/model/hostport"
	"github.com/kinetic-mst/kmst/internal/remote/wire"
)

// Time is a finite number, spelt as in a file.
func Time(t *float64) pflag.Value { return timeFlag{t: t} }

// TimeOrInf is a time to advance to: a finite number, or inf.
func TimeOrInf(t *float64) pflag.Value { return timeFlag{t: t, endless: true} }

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

// Count is a decimal integer with a lower bound.
func Count(n *int, least int) pflag.Value { return countFlag{n, least} }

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

// Text is a string that passes check, unless that is nil. It refuses an empty
// one, which is what an unset shell variable would give.
func Text(text *string, check func(string) error) pflag.Value { return textFlag{text, check} }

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

// OneOf is a check that accepts only the choices.
func OneOf(choices ...string) func(string) error {
	return func(text string) error {
		if !slices.Contains(choices, text) {
			return choiceError{choices}
		}
		return nil
	}
}

// Choices lists the values that a flag takes, if it is checked by OneOf.
func Choices(value pflag.Value) []string {
	text, ok := value.(textFlag)
	if !ok || text.check == nil {
		return nil
	}
	// Such a check names its choices when it refuses another.
	refusal, _ := errors.AsType[choiceError](text.check(""))
	return refusal.choices
}

type choiceError struct{ choices []string }

func (e choiceError) Error() string { return "it must be one of " + strings.Join(e.choices, ", ") }

// CheckGraphName refuses what cannot be the name of a stored graph.
func CheckGraphName(name string) error {
	if wire.CheckLabel("graph name", name) != nil {
		return errors.New("a graph's name is at most 128 letters, digits, dots, dashes and underscores")
	}
	return nil
}

// GraphNames is a list of graphs' names, each once, which grows if the flag is repeated.
func GraphNames(list *[]string) pflag.Value { return graphNamesFlag{list} }

type graphNamesFlag struct{ list *[]string }

func (f graphNamesFlag) Type() string   { return "names" }
func (f graphNamesFlag) String() string { return strings.Join(*f.list, ",") }

func (f graphNamesFlag) Set(text string) error {
	for name := range strings.SplitSeq(text, ",") {
		name = strings.TrimSpace(name)
		if name == "" {
			return errors.New("a name is empty")
		}
		if err := CheckGraphName(name); err != nil {
			return err
		}
		if !slices.Contains(*f.list, name) {
			*f.list = append(*f.list, name)
		}
	}
	return nil
}

// Addresses is a list of HOST:PORT, which grows if the flag is repeated.
func Addresses(list *[]string) pflag.Value { return addressesFlag{list} }

type addressesFlag struct{ list *[]string }

func (f addressesFlag) Type() string   { return "addresses" }
func (f addressesFlag) String() string { return strings.Join(*f.list, ",") }

func (f addressesFlag) Set(text string) error {
	for address := range strings.SplitSeq(strings.TrimSuffix(text, ","), ",") {
		address = strings.TrimSpace(address)
		if err := CheckAddress(address); err != nil {
			return err
		}
		*f.list = append(*f.list, address)
	}
	return nil
}

// CheckAddress refuses what is not HOST:PORT.
func CheckAddress(address string) error {
	if !hostport.Valid(address) {
		return fmt.Errorf("%q is not HOST:PORT", address)
	}
	return nil
}

// Patience is a positive duration, no longer than a client may retry.
func Patience(d *time.Duration) pflag.Value { return patienceFlag{d} }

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

// Duration is a duration with a lower bound.
func Duration(d *time.Duration, least time.Duration) pflag.Value { return durationFlag{d, least} }

type durationFlag struct {
	d     *time.Duration
	least time.Duration
}

func (f durationFlag) Type() string { return "duration" }

func (f durationFlag) String() string { return f.d.String() }

func (f durationFlag) Set(text string) (err error) {
	if *f.d, err = time.ParseDuration(text); err != nil || *f.d < f.least {
		return fmt.Errorf("it must be a duration such as 90s or 5m, at least %v", f.least)
	}
	return nil
}
