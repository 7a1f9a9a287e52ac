package frames

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/kinetic-mst/kmst/internal/engine/exact"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

var (
	ns2Start = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?m)\A(?:.*\n){0,20}?\s*\$(?:node_?\(|ns_?\s+at\s)`)
	})
	// ns2Command matches the time, if there is one, the node, and the words of a command to a node.
	ns2Command = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^\s*(?:\$ns_?\s+at\s+(\S+)\s+"\s*)?\\?\$node_?\(([^()\s]+)\)\s+([^";]*)"?\s*(?:;.*)?$`)
	})
	// ns2Other matches the lines that movement files have besides, which move nothing.
	ns2Other = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`\$god_|^\s*set\s`)
	})
)

// ns2Node is what a file tells one node to do.
type ns2Node struct {
	name   string
	start  exact.Point
	placed [3]bool // which coordinates of start are given
	orders []ns2Order
	line   int // of the first mention
}

// ns2Order sends a node toward x, y at a speed, or if axis is not negative sets that coordinate to x at once.
type ns2Order struct {
	t, x, y, speed float64
	axis           int
}

// waypoint is where something is at a time.
type waypoint struct {
	t  float64
	at exact.Point
}

// readNS2 reads the commands set X_ and setdest. Every node is present from time 0 until the last one stops.
func (t *track) readNS2() error {
	var nodes []*ns2Node
	byName := map[string]*ns2Node{}
	for line := range t.All() {
		parts := ns2Command().FindStringSubmatch(line)
		if parts == nil {
			if !text.HasFields(line) || ns2Other().MatchString(line) {
				continue
			}
			return t.ErrorHere(fmt.Errorf("%s is not a command of ns-2 that places or moves a node", text.Quote(line)))
		}
		node := byName[parts[2]]
		if node == nil {
			node = &ns2Node{name: strings.Clone(parts[2]), line: t.Lines.Number()}
			nodes, byName[node.name] = append(nodes, node), node
		}
		if err := node.command(parts[1], strings.Fields(parts[3])); err != nil {
			return t.ErrorHere(err)
		}
	}
	if t.Err() != nil {
		return t.Err()
	}

	paths, end, coordinates := make([][]waypoint, len(nodes)), 0.0, 2
	for i, node := range nodes {
		if !node.placed[0] || !node.placed[1] {
			return t.ErrorAt(node.line, fmt.Errorf("node %s has no starting position; it needs set X_ and set Y_", text.Quote(node.name)))
		}
		paths[i] = node.path()
		end = max(end, paths[i][len(paths[i])-1].t)
		if slices.ContainsFunc(paths[i], func(w waypoint) bool { return w.at[2] != 0 }) {
			coordinates = 3
		}
	}
	t.beginSimulation(coordinates)
	t.Waypoints = true
	for i, path := range paths {
		for _, w := range append(path, waypoint{end, path[len(path)-1].at}) {
			if err := t.add(nodes[i].name, w.t, w.at); err != nil {
				return t.ErrorAt(nodes[i].line, fmt.Errorf("node %s: %w", text.Quote(nodes[i].name), err))
			}
		}
	}
	return nil
}

// command takes in the words of a command, with its time or "".
func (n *ns2Node) command(time string, words []string) error {
	order := ns2Order{axis: -1}
	switch {
	case len(words) == 3 && words[0] == "set":
		order.axis = slices.Index([]string{"X_", "Y_", "Z_"}, words[1])
		words = words[2:]
	case len(words) == 4 && words[0] == "setdest":
		words = words[1:]
	}
	if order.axis < 0 && len(words) != 3 {
		return errors.New("a node's command must be set X_ NUMBER, the same for Y_ or Z_, or setdest X Y SPEED")
	}
	numbers := []*float64{&order.t, &order.x, &order.y, &order.speed}
	for i, word := range append([]string{cmp.Or(time, "0")}, words...) {
		var err error
		*numbers[i], err = text.ParseNumber(word)
		if err != nil {
			return err
		}
	}
	switch {
	case order.t < 0 || order.speed < 0:
		return errors.New("a time or a speed is negative")
	case order.axis >= 0 && order.t == 0:
		n.start[order.axis], n.placed[order.axis] = order.x, true
	default:
		n.orders = append(n.orders, order)
	}
	return nil
}

// path returns the waypoints of a node, whose times rise strictly. An order ends the leg under way.
func (n *ns2Node) path() []waypoint {
	slices.SortStableFunc(n.orders, func(a, b ns2Order) int { return cmp.Compare(a.t, b.t) })
	path := []waypoint{{0, n.start}}
	for _, order := range n.orders {
		if order.axis >= 0 {
			// A jump takes the shortest time that there is.
			if before := math.Nextafter(order.t, 0); len(path) < 2 || path[len(path)-2].t < before {
				path = stopAt(path, before)
			}
			path = stopAt(path, order.t)
			path[len(path)-1].at[order.axis] = order.x
			continue
		}
		path = stopAt(path, order.t)
		here := path[len(path)-1].at
		dx, dy := order.x-here[0], order.y-here[1]
		if order.speed == 0 || dx == 0 && dy == 0 {
			continue
		}
		// Whole nanoseconds, as in ns-3, make one frame of arrivals that differ only by the rounding of a speed.
		arrival := math.Round((order.t+math.Sqrt(math.FMA(dx, dx, dy*dy))/order.speed)*1e9) / 1e9
		arrival = min(max(arrival, math.Nextafter(order.t, math.Inf(1))), math.MaxFloat64)
		path = append(path, waypoint{arrival, exact.Point{order.x, order.y, here[2]}})
	}
	return path
}

// stopAt ends a path at a time that is not before its last waypoint but one.
func stopAt(path []waypoint, t float64) []waypoint {
	goal := &path[len(path)-1]
	switch {
	case goal.t == t:
		return path
	case goal.t < t:
		return append(path, waypoint{t, goal.at})
	}
	from := path[len(path)-2]
	if from.t == t {
		return path[:len(path)-1]
	}
	instant := exact.NewInterpolation(from.t, t, goal.t)
	for axis := range goal.at {
		goal.at[axis] = instant.Between(from.at[axis], goal.at[axis])
	}
	goal.t = t
	return path
}
