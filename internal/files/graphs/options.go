package graphs

import (
	"errors"

	"github.com/kinetic-mst/kmst/internal/files/text"
)

// choosesColumns reports whether any column is chosen.
func choosesColumns(o *text.Options) bool { return chosenColumns(o) != "" }

// choosesByNumber reports whether columns are chosen, and all by digits.
func choosesByNumber(o *text.Options) bool { return text.IsDigits(chosenColumns(o)) }

func chosenColumns(o *text.Options) string {
	chosen := o.Source + o.Target + o.EndWeight
	for _, column := range []string{o.Weight, o.Slope} {
		if column != text.NoColumn {
			chosen += column
		}
	}
	return chosen
}

// requireNoColumns refuses options that choose columns in a file that has none to choose.
func requireNoColumns(o *text.Options) error {
	if choosesColumns(o) {
		return errors.New("this file has no named columns, so --source, --target, --weight, --slope and --end-weight do not apply")
	}
	return nil
}

// checkOptions refuses the options that only graph files have, if they make no sense.
func checkOptions(o *text.Options) error {
	if o.Slope != "" && o.EndWeight != "" {
		return errors.New("--slope and --end-weight cannot be used together")
	}
	return text.CheckChoice("--format", o.Format, Formats)
}
