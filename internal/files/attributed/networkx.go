package attributed

import (
	"errors"
	"fmt"
	"strings"

	"github.com/kinetic-mst/kmst/internal/files/pattern"
	"github.com/kinetic-mst/kmst/internal/files/text"
)

// NetworkXMark matches the start of a list whose rows are two names and a Python dictionary.
var NetworkXMark = pattern.New(`^[^\n{]*[^\s{][ \t,;|]+[^\s{,;|][^\n{]*[ \t,;|]\{(?:'.*|".*)?\}[ \t]*\n`)

const networkXForm = "U V {'weight': W}"

// ReadNetworkX reads the rest of f as NetworkX's write_edgelist writes it by default.
func ReadNetworkX(f *text.File) (*Graph, error) {
	g := newGraphWithEnds(f, Conventions{Format: "networkx"})
	var values []value
	warnedOfComment := false
	for line := range f.All() {
		line = strings.TrimSpace(line)
		if !text.HasFields(line) {
			if !warnedOfComment && strings.HasSuffix(line, "}") && !strings.HasPrefix(line, "# ") {
				warnedOfComment = true
				f.Warn(f.Lines.Number(), fmt.Sprintf("lines like %s are skipped as comments; save a graph with such names as GraphML", text.Quote(line)))
			}
			continue
		}
		var err error
		if values, err = g.appendNetworkXRow(values[:0], line); err != nil {
			return nil, f.ErrorHere(err)
		}
		g.addEdge(f.Lines.Number(), values)
	}
	return g, f.Err()
}

func (g *Graph) appendNetworkXRow(values []value, line string) ([]value, error) {
	start := dictionaryStart(line)
	if start < 0 {
		return nil, fmt.Errorf("%s has no dictionary at its end; the form is: %s", text.Quote(line), networkXForm)
	}
	u, v, err := cutEnds(line[:start])
	if err != nil {
		return nil, err
	}
	values = append(values, value{sourceColumn, u}, value{targetColumn, v})
	err = readDictionary(line[start:], func(name, content string) (err error) {
		values, err = g.appendValue(values, name, kindOf(name), content, g.file.Lines.Number())
		return err
	})
	return values, err
}

// dictionaryStart returns the place of the first brace that follows a delimiter and starts a dictionary, or -1.
func dictionaryStart(line string) int {
	for i := 1; i+1 < len(line); i++ {
		if line[i] == '{' && strings.IndexByte(" \t,;|", line[i-1]) >= 0 && (line[i+1] == '\'' || line[i+1] == '"' || line[i+1:] == "}") {
			return i
		}
	}
	return -1
}

// cutEnds cuts two names, each of which has the delimiter after it. NetworkX does not quote
// them, so a name can hold the delimiter only within brackets, as the (0, 1) of a grid does.
func cutEnds(names string) (u, v string, err error) {
	names = strings.TrimRight(names, " ")
	delimiter := byte(' ')
	if last := len(names) - 1; strings.IndexByte("\t,;|", names[last]) >= 0 {
		delimiter, names = names[last], names[:last]
	}
	var parts []string
	for _, heedsBrackets := range []bool{false, true} {
		if parts = split(parts[:0], names, delimiter, heedsBrackets); len(parts) == 2 {
			return parts[0], parts[1], nil
		}
	}
	if len(parts) < 2 {
		return "", "", fmt.Errorf("%s is not two names; the form is: %s", text.Quote(names), networkXForm)
	}
	return "", "", fmt.Errorf(`cannot tell where the first name in %s ends; write the list with delimiter="\t"`, text.Quote(names))
}

// split appends the parts of s that are not blank.
func split(parts []string, s string, delimiter byte, heedsBrackets bool) []string {
	start, open := 0, 0
	for i := 0; i <= len(s); i++ {
		switch {
		case i == len(s) || s[i] == delimiter && open == 0:
			if part := strings.TrimSpace(s[start:i]); part != "" {
				parts = append(parts, part)
			}
			start = i + 1
		case heedsBrackets && s[i] == '(':
			open++
		case heedsBrackets && s[i] == ')':
			open--
		}
	}
	return parts
}

// readDictionary passes on the items of a Python dictionary, which must be all of s. Nothing is evaluated.
func readDictionary(s string, visit func(name, content string) error) error {
	for rest := s[1:]; strings.TrimSpace(rest) != "}"; {
		name, afterName := cutLiteral(rest)
		if !strings.HasPrefix(afterName, ":") {
			return badDictionary(s)
		}
		content, afterContent := cutLiteral(afterName[1:])
		rest = strings.TrimPrefix(afterContent, ",")
		if content == "" || rest == afterContent && rest != "}" {
			return badDictionary(s)
		}
		if err := visit(plainLiteral(name), plainLiteral(content)); err != nil {
			return err
		}
	}
	return nil
}

func badDictionary(s string) error { return errors.New(text.Quote(s) + " is not a Python dictionary") }

// cutLiteral cuts s at the first colon, comma or closing bracket that is neither in a string nor in brackets.
func cutLiteral(s string) (literal, rest string) {
	var quote byte
	open := 0
	for i := 0; i < len(s); i++ {
		switch c := s[i]; {
		case quote != 0 && c == '\\':
			i++
		case quote != 0 && c == quote:
			quote = 0
		case quote != 0:
		case c == '\'' || c == '"':
			quote = c
		case c == '(' || c == '[' || c == '{' || c == '<':
			open++
		case open > 0 && (c == ')' || c == ']' || c == '}' || c == '>'):
			open--
		case open == 0 && (c == ':' || c == ',' || c == '}'):
			return strings.TrimSpace(s[:i]), s[i:]
		}
	}
	return "", ""
}

// wrappedLiteral matches the way in which NumPy 2 and the module decimal show a value.
var wrappedLiteral = pattern.New(`^(?:(?:np|numpy)\.\w+|Decimal)\((.*)\)$`)

var pythonEscapes = strings.NewReplacer(`\\`, `\`, `\'`, `'`, `\"`, `"`, `\n`, "\n", `\t`, "\t")

// plainLiteral returns a string without its quotes, None as nothing, and any other value as it is written.
func plainLiteral(literal string) string {
	if strings.HasSuffix(literal, ")") {
		if match := wrappedLiteral().FindStringSubmatch(literal); match != nil {
			literal = match[1]
		}
	}
	last := len(literal) - 1
	switch {
	case literal == "None":
		return ""
	case last < 1 || literal[0] != literal[last] || literal[0] != '\'' && literal[0] != '"':
		return literal
	case strings.Contains(literal, `\`):
		return pythonEscapes.Replace(literal[1:last])
	}
	return literal[1:last]
}
