package trust

import (
	"bytes"
	"os"
	"regexp"
	"strings"
	"testing"
)

func addFiles(f *testing.F) {
	f.Helper()
	for _, file := range []string{string(new(Secret).Text()), string(must(os.ReadFile("testdata/credential")))} {
		f.Add([]byte(file))
		f.Add([]byte("\ufeff " + strings.ReplaceAll(file, "\n", "\r\n")))
		f.Add([]byte(file[:len(file)/2]))
		f.Add([]byte(file[:20] + "\r" + file[20:])) // a base64 decoder skips it
	}
}

var keyDigits = regexp.MustCompile(`[\w-]{20}`)

// checkDiscreet relies on no word of a message being as long as half a key.
func checkDiscreet(t *testing.T, err error) {
	t.Helper()
	if keyDigits.MatchString(err.Error()) {
		t.Errorf("%q may quote a key", err)
	}
}

func FuzzParseSecret(f *testing.F) {
	addFiles(f)
	f.Fuzz(func(t *testing.T, text []byte) {
		s, err := ParseSecret(text)
		if err != nil {
			checkDiscreet(t, err)
			return
		}
		if !bytes.Contains(text, bytes.TrimSpace(s.Text())) {
			t.Errorf("%q is taken for %q", text, s.Text())
		}
		if again, err := ParseSecret(s.Text()); err != nil || *again != *s {
			t.Errorf("%q does not read back: %v", s.Text(), err)
		}
		if _, err := ParseCredential(text); err == nil {
			t.Errorf("%q is a credential too", text)
		}
	})
}

func FuzzParseCredential(f *testing.F) {
	addFiles(f)
	token := regexp.MustCompile(`^kmst-client-1-[\w-]{43}$`)
	f.Fuzz(func(t *testing.T, text []byte) {
		c, err := ParseCredential(text)
		if err != nil {
			checkDiscreet(t, err)
			return
		}
		if !token.MatchString(c.Token()) || !bytes.Contains(text, []byte(c.Token())) {
			t.Errorf("%q gives the token %q", text, c.Token())
		}
		if again, err := ParseCredential(c.Text()); err != nil || !again.Admits(c.Token()) || !again.authority.Equal(c.authority) {
			t.Errorf("%q does not read back: %v", c.Text(), err)
		}
	})
}
