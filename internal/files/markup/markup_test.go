package markup

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"testing"
)

func TestFindAndText(t *testing.T) {
	x := NewReader(strings.NewReader("<a><b n='1'> x<c>inner</c>y </b>\n<d><b q:n='2'>z</b></d></a>"), nil)
	var got []string
	err := x.Find("b", func(e xml.StartElement) error {
		text, err := x.Text()
		got = append(got, Attribute(e, "n")+":"+text)
		return err
	})
	if want := "1:xy :z"; strings.Join(got, " ") != want || !errors.Is(err, io.EOF) || x.Line != 2 {
		t.Errorf("got %q and %v on line %d, want %s", got, err, x.Line, want)
	}
}

func TestFaults(t *testing.T) {
	for in, want := range map[string]string{
		strings.Repeat("<a>", MaxDepth+1):          "XML elements are nested more than 100 deep",
		`<!DOCTYPE a [<!ENTITY x "y">]><a>&x;</a>`: "bad XML: invalid character entity &x;",
		"<a>\xcc</a>": ErrEncoding.Error(),
		"<a><b>":      "bad XML: unexpected EOF",
	} {
		if err := NewReader(strings.NewReader(in), nil).Skip(); err == nil || err.Error() != want {
			t.Errorf("%.40q gives %v, want %s", in, err, want)
		}
	}
}
