package attributed

import (
	"strings"
	"unicode/utf8"
)

// dotEscapes undoes what a quoted string can hold. Graphviz leaves \\ and \n for when it draws a name.
var dotEscapes = strings.NewReplacer(`\"`, `"`, `\\`, `\`, `\n`, "\n", "\\\n", "")

// dotTokens cuts DOT into tokens, and holds the next one.
type dotTokens struct {
	scanner
	token token
}

// advance moves on to the next token.
func (d *dotTokens) advance() (err error) {
	d.token = token{}
	if more, err := d.skipComments(); !more {
		return err
	}
	switch c := d.rest[0]; {
	case strings.HasPrefix(d.rest, "--") || strings.HasPrefix(d.rest, "->"):
		d.take(2)
		d.token.text = "--"
	case c == '"':
		d.token = token{isText: true, quoted: true}
		d.token.text, err = d.takeQuoted()
	case c == '<':
		d.token = token{isText: true, quoted: true}
		d.token.text, err = d.takeHTML()
	case isWordByte(c) || c == '-':
		d.token = token{text: d.take(wordSize(d.rest)), isText: true}
	default:
		d.token.text = d.take(1)
	}
	return err
}

func isWordByte(c byte) bool {
	return c|0x20 >= 'a' && c|0x20 <= 'z' || c >= '0' && c <= '9' || c == '_' || c == '.' || c >= utf8.RuneSelf
}

// wordSize measures a name or a number. It takes in an exponent, as in 1e-05, which DOT itself lacks but programs write.
func wordSize(s string) int {
	size := 1
	for ; size < len(s); size++ {
		isExponentSign := (s[size] == '-' || s[size] == '+') && s[size-1]|0x20 == 'e' && s[0] <= '9' && size+1 < len(s) && s[size+1]-'0' <= 9
		if !isWordByte(s[size]) && !isExponentSign {
			break
		}
	}
	return size
}

// skipComments moves to the next token, and reports whether there is one.
func (d *dotTokens) skipComments() (more bool, err error) {
	for d.skipSpace() {
		switch {
		case strings.HasPrefix(d.rest, "//"):
			d.rest = ""
		case strings.HasPrefix(d.rest, "/*"):
			d.take(2)
			if _, err := d.takeUntil(func(line string) int { return strings.Index(line, "*/") }, "the comment has no end"); err != nil {
				return false, err
			}
			d.take(2)
		default:
			return true, nil
		}
	}
	return false, nil
}

func (d *dotTokens) takeQuoted() (string, error) {
	d.take(1)
	content, err := d.takeUntil(func(line string) int {
		for i := 0; i < len(line); i++ {
			switch line[i] {
			case '"':
				return i
			case '\\':
				i++
			}
		}
		return -1
	}, "no closing quote")
	if err != nil {
		return "", err
	}
	d.take(1)
	if strings.Contains(content, `\`) {
		content = dotEscapes.Replace(content)
	}
	return expandEntities(content), nil
}

// takeHTML reads a string in angle brackets, which may hold more of them in pairs.
func (d *dotTokens) takeHTML() (string, error) {
	d.take(1)
	open := 1
	content, err := d.takeUntil(func(line string) int {
		for i := range len(line) {
			switch line[i] {
			case '<':
				open++
			case '>':
				open--
			}
			if open == 0 {
				return i
			}
		}
		return -1
	}, "no closing >")
	if err == nil {
		d.take(1)
	}
	return content, err
}

func (d *dotTokens) isKeyword(word string) bool {
	return d.token.isText && !d.token.quoted && strings.EqualFold(d.token.text, word)
}

// accept moves past the next token if it is a sign, and reports whether it was.
func (d *dotTokens) accept(sign string) (bool, error) {
	if !d.token.is(sign) {
		return false, nil
	}
	return true, d.advance()
}
