package frames

import (
	"fmt"
	"slices"

	"github.com/kinetic-mst/kmst/internal/files/tables"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// These are the usual names of the column of costs, folded, best first.
var (
	costNames = []string{"weight", "w", "cost", "value", "traveltime", "latency", "rtt", "delay", "etx", "price", "length", "distance", "dist"}
	// qualityNames are measures of a link in which higher is better.
	qualityNames = []string{"pdr", "prr", "rssi", "meanrssi", "snr", "lqi", "bandwidth", "throughput", "correlation", "similarity"}
)

// seriesLayout is the [chooser] of a table of costs.
func seriesLayout(c *choice) (*layout, error) {
	l := c.newLayout()
	source, target, cost := c.chosen("--source", c.opts.Source), c.chosen("--target", c.opts.Target), c.chosen("--weight", c.opts.Weight)
	c.chosenTime(l)
	ends := c.UsualEnds()
	source, target = c.orUsual(source, "--source", ends.Source), c.orUsual(target, "--target", ends.Target)
	endsAreNamed := source != tables.Absent && target != tables.Absent
	if c.named && l.time == tables.Absent && cost == tables.Absent && !slices.ContainsFunc(timeNames, c.Has) && c.findWide(l, source, target) {
		l.isNamedDespiteNumbers = c.headsWideTable(l, source, target, ends.VertexLike)
	} else {
		c.usualTime(l)
		cost = c.usualCost(l, cost)
		l.isNamedDespiteNumbers = endsAreNamed && !ends.VertexLike && c.opts.Source == "" && c.opts.Target == ""
	}
	key := c.orUsual(tables.Absent, "a key", "key")

	// Ends without a usual name are the first two columns that are left.
	for _, end := range []*int{&source, &target} {
		if rest := c.spare(anyColumn); *end == tables.Absent && rest != nil && (len(rest) <= 3 || rest[0] <= 1) {
			*end = c.take("an end", rest[0], nil)
		}
	}
	if l.wide == nil {
		cost = c.orOnly(cost, "--weight", c.holds(text.LooksNumeric))
		l.values = []int{cost}
	}
	l.names = []int{source, target}
	if key != tables.Absent {
		l.names = append(l.names, key)
	}

	switch rest := c.spare(anyColumn); {
	case !endsAreNamed && (slices.Contains(c.Names, "x") && slices.Contains(c.Names, "y") || slices.ContainsFunc(latitudeNames, c.Has)):
		c.fail("the columns %s look like positions, which kmst track reads; if they are links, choose with --source and --target", text.QuoteAll(c.Names))
	case l.time == tables.Absent && !c.named:
		c.fail("the file has no header; choose its columns by number, as in --source 1 --target 2 --time 3 --weight 4")
	case l.time == tables.Absent && l.wide == nil:
		c.missing("holds the times", "--time, or name a column for each time")
	case source == tables.Absent || target == tables.Absent:
		c.missing("are the ends of a link", "--source and --target")
	case cost == tables.Absent && l.wide == nil:
		c.missing("holds the costs", "--weight")
	case !endsAreNamed && c.named && rest != nil:
		l.notes = append(l.notes, fmt.Sprintf("the ends of a link are taken from %s and %s; --source and --target choose other columns",
			text.Quote(c.Names[source]), text.Quote(c.Names[target])))
	}
	if unread := c.spare(c.holds(text.LooksNumeric)); l.wide != nil && unread != nil {
		l.notes = append(l.notes, fmt.Sprintf("the column %s is left out, since its name is not a time like the others", text.Quote(c.Names[unread[0]])))
	}
	return l, c.err
}

// usualCost looks for the costs by name, unless they were chosen.
func (c *choice) usualCost(l *layout, cost int) int {
	cost = c.orUsual(cost, "--weight", costNames...)
	if cost != tables.Absent {
		return cost
	}
	cost = c.orUsual(cost, "--weight", qualityNames...)
	if cost != tables.Absent {
		l.notes = append(l.notes, fmt.Sprintf("the weights are taken from %s, whose best links --maximum finds; --weight chooses another column", text.Quote(c.Names[cost])))
	}
	return cost
}
