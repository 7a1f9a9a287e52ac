package reporting

import (
	"context"
	"errors"

	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/model/durable"
)

// finish writes the page that draw makes, unless the run was interrupted, and returns the run's outcome or its own.
func (f Flags) finish(ctx context.Context, c console.Console, outcome error, draw func() ([]byte, error)) error {
	if outcome != nil && ctx.Err() != nil {
		return outcome
	}
	c.Progress.Show(ctx, func() string { return "Drawing the report" })
	err := f.write(ctx, c, draw)
	if err != nil && outcome != nil {
		c.Complain(err)
	}
	if outcome != nil {
		return outcome
	}
	return err
}

func (f Flags) write(ctx context.Context, c console.Console, draw func() ([]byte, error)) error {
	// Drawing may take long, so it comes before signals are held off.
	page, err := draw()
	if err != nil {
		return err
	}
	defer c.Shutdown.Hold()() // lest a signal leave the temporary file behind
	if err := ctx.Err(); err != nil {
		return err
	}
	return console.FileFault(f.Path, durable.Publish(f.Path, console.Writing(page)))
}

// warning is what the page says of the run's outcome.
func warning(outcome error) string {
	switch {
	case outcome == nil:
		return ""
	case errors.Is(outcome, console.ErrReported):
		return "Some lines were bad, and were skipped."
	}
	return "The run stopped early, and this page shows it up to there: " + outcome.Error()
}
