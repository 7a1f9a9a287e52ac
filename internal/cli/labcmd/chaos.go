package labcmd

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/kinetic-mst/kmst/internal/cli/cmdline"
	"github.com/kinetic-mst/kmst/internal/cli/console"
	"github.com/kinetic-mst/kmst/internal/cli/printing"
	"github.com/kinetic-mst/kmst/internal/lab/chaos"
)

// More clients than this on each of two graphs would only be refused as busy.
const mostChaosClients = 16

type chaosFlags struct {
	config         chaos.Config
	voters, faults string
	json, upgrade  bool
}

func chaosCommand(c console.Console) *cobra.Command {
	f := chaosFlags{config: chaos.Config{Nodes: 3, Clients: 4, Duration: time.Minute}, voters: "3"}
	command := &cobra.Command{
		Use:   "chaos",
		Short: "Inject faults into local nodes, and check every answer",
		Long: `Start nodes on loopback, drive them with concurrent clients, and inject
faults that follow from the seed: first in overlapping bursts, and then staged one
at a time among large snapshots and long sweeps. Then prove that every voter can
commit, and check the history against a sequential model. The exit status is 1 on
a violation, or on too little traffic.

The faults are ` + strings.Join(chaos.Kinds(), ", ") + ".",
		Example: `  kmst lab chaos --nodes 5 --duration 2m --seed 7
  kmst lab chaos --faults partition,one-way --output results
  kmst lab chaos --binary ./kmst-older --upgrade`,
		Args: cmdline.TakesNothing,
		RunE: func(command *cobra.Command, _ []string) error {
			if err := f.complete(); err != nil {
				return err
			}
			defer c.Shutdown.Hold()()
			f.config.Tell = func(at time.Duration, what string) { _ = console.WriteOutput(c.Out, f.timeline(at, what)) } // the report will fail too
			report, err := chaos.Run(command.Context(), f.config)
			if err != nil {
				return fmt.Errorf("%w; the nodes' logs are in %s", err, f.config.Dir)
			}
			if err := console.WriteOutput(c.Out, f.report(report)); err != nil || report.Passed() {
				return err
			}
			return errors.New("a check has failed")
		},
	}
	flags := command.Flags()
	flags.SortFlags = false
	flags.Var(cmdline.Count(&f.config.Nodes, 1), "nodes", "start `N` nodes")
	flags.Var(cmdline.Duration(&f.config.Duration, 5*time.Second), "duration", "start bursts for this `DURATION`, and then staged faults for as long")
	flags.Uint64Var(&f.config.Seed, "seed", 1, "the `SEED` of the faults and the operations")
	flags.Var(cmdline.Text(&f.voters, cmdline.OneOf("3", "5")), "voters", "let `N` nodes vote: 3 or 5")
	flags.Var(cmdline.Count(&f.config.Clients, 1), "clients", "run `N` clients at once on each of two graphs")
	flags.Var(cmdline.Text(&f.faults, nil), "faults", "inject only these `KINDS`, between commas")
	flags.Var(cmdline.Text(&f.config.Binary, nil), "binary", "run the nodes from the kmst in `FILE` (default: this one)")
	flags.BoolVar(&f.upgrade, "upgrade", false, "with --binary, bring each node that a fault stops back as this kmst")
	flags.Var(cmdline.Text(&f.config.Dir, nil), "output", "save the history and the logs in `DIR` (default: a new temporary one)")
	flags.BoolVar(&f.json, "json", false, "write JSON Lines")
	return command
}

func (f *chaosFlags) complete() (err error) {
	c := &f.config
	if c.Nodes > chaos.MostNodes || c.Clients > mostChaosClients {
		return cmdline.Usagef("a run has at most %d nodes and %d clients", chaos.MostNodes, mostChaosClients)
	}
	c.Faults = strings.FieldsFunc(f.faults, func(r rune) bool { return r == ',' || r == ' ' })
	for _, kind := range c.Faults {
		if err := cmdline.OneOf(chaos.Kinds()...)(kind); err != nil {
			return cmdline.Usagef("--faults has %q: %w", kind, err)
		}
	}
	c.Voters, _ = strconv.Atoi(f.voters) // the flag has refused other text
	if err := f.findBinaries(); err != nil {
		return err
	}
	c.Dir, err = resultsDir(c.Dir, "chaos")
	return err
}

// findBinaries settles which kmst the nodes start from, and which they are upgraded to.
func (f *chaosFlags) findBinaries() error {
	c := &f.config
	own, err := os.Executable()
	switch {
	case err != nil:
		return err
	case c.Binary == "" && f.upgrade:
		return cmdline.Usagef("--upgrade needs --binary, the kmst to upgrade from")
	case c.Binary == "":
		c.Binary = own
		return nil
	case f.upgrade:
		c.Upgrade = own
	}
	// A bare name is a file in this directory, as for any other flag, and not a command in PATH.
	c.Binary, err = filepath.Abs(c.Binary)
	if err != nil {
		return err
	}
	if _, err := exec.LookPath(c.Binary); err != nil {
		return cmdline.Usagef("--binary cannot be run: %w", err)
	}
	return nil
}

func (f *chaosFlags) timeline(at time.Duration, what string) []byte {
	if f.json {
		return printing.NewObject(nil, "timeline").Number("at", at.Seconds()).Text("what", what).Close()
	}
	return fmt.Appendf(nil, "%7.2f s  %s\n", at.Seconds(), what)
}

func (f *chaosFlags) report(r *chaos.Report) []byte {
	if f.json {
		return chaosJSON(r, f.config.Dir)
	}
	seconds := func(d time.Duration) string { return fmt.Sprintf("%.2f s", d.Seconds()) }
	rows := [][]string{{"FAULT", "AT", "LASTED", "STALL", "RECOVERY", "ALONE"}}
	for _, fault := range r.Faults {
		if alone := map[bool]string{true: "no", false: "yes"}[fault.Overlaid]; fault.What != "" {
			rows = append(rows, []string{fault.Kind, seconds(fault.Begun), seconds(fault.Ended - fault.Begun), seconds(fault.Stall), seconds(fault.Recovery), alone})
		}
	}
	text := fmt.Appendf(nil, "\n%s\n%s updates and %s queries were answered, with %s events. %s probes went to a minority.\nHealing took %s.\n",
		printing.Table(rows), printing.Grouped(r.Updates), printing.Grouped(r.Queries), printing.Grouped(r.Events), printing.Grouped(r.MinorityProbes), seconds(r.Healing))
	w := r.Work
	text = fmt.Appendf(text, "%s sweeps were checked. The nodes began %s eras, and rebuilt %s lost clusters.\n",
		printing.Grouped(r.Sweeps), printing.Grouped(w.Eras), printing.Grouped(w.MendedClusters))
	text = fmt.Appendf(text, "They built %s engines, kept %s, moved %s coordinators, and put %s graphs to sleep.\n\n",
		printing.Grouped(w.BuiltEngines), printing.Grouped(w.KeptEngines), printing.Grouped(w.MovedCoordinators), printing.Grouped(w.Sleeps))
	for _, v := range r.Verdicts {
		if v.Violation == nil {
			text = fmt.Appendf(text, "ok      %s\n", v.Check)
		} else {
			text = fmt.Appendf(text, "FAILED  %s: %v\n", v.Check, v.Violation)
		}
	}
	return fmt.Appendf(text, "\nThe history and the logs are in %s\n", f.config.Dir)
}

func chaosJSON(r *chaos.Report, dir string) (text []byte) {
	for _, f := range r.Faults {
		if f.What != "" {
			text = printing.NewObject(text, "fault").Text("kind", f.Kind).Text("what", f.What).Number("begun", f.Begun.Seconds()).Number("ended", f.Ended.Seconds()).
				Number("stall", f.Stall.Seconds()).Number("recovery", f.Recovery.Seconds()).Truth("alone", !f.Overlaid).Truth("missed", f.Missed).Close()
		}
	}
	for _, v := range r.Verdicts {
		o := printing.NewObject(text, "check").Text("name", v.Check).Truth("passed", v.Violation == nil)
		if v.Violation != nil {
			o = o.Text("violation", v.Violation.Error())
		}
		text = o.Close()
	}
	return printing.NewObject(text, "end").Truth("passed", r.Passed()).Count("updates", r.Updates).Count("queries", r.Queries).Count("events", r.Events).
		Count("minority_probes", r.MinorityProbes).Count("sweeps", r.Sweeps).Count("eras", r.Work.Eras).Count("mended_clusters", r.Work.MendedClusters).
		Count("built_engines", r.Work.BuiltEngines).Count("kept_engines", r.Work.KeptEngines).Count("moved_coordinators", r.Work.MovedCoordinators).
		Count("sleeps", r.Work.Sleeps).Number("healing", r.Healing.Seconds()).Text("output", dir).Close()
}
