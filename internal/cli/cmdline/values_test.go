package cmdline

import (
	"net/url"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func FuzzAddresses(f *testing.F) {
	for _, text := range []string{
		"", "a:1", "a:1, [::1]:65535,", "[fe80::1%eth0]:1", "a:1,,b:2", ":1", "a:0", "a:65536", "http://a:1", "u@a:1", "a\tb:1", `a\b:1`, "[a]:1",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		list, again := addressesFlag{new([]string)}, addressesFlag{new([]string)}
		if err := list.Set(text); err != nil {
			if bad := strings.TrimSpace(strings.Split(text, ",")[len(*list.list)]); !strings.Contains(err.Error(), strconv.Quote(bad)) {
				t.Errorf("%q does not name %q", err, bad)
			}
			return
		}
		for _, address := range *list.list {
			// A URL needs the % of a zone escaped.
			if u, err := url.Parse("http://" + strings.Replace(address, "%", "%25", 1)); err != nil || u.Host != address || u.Port() == "" {
				t.Errorf("%q is accepted, but is not the host of a URL: %v", address, err)
			}
		}
		if err := again.Set(list.String()); err != nil || !slices.Equal(*again.list, *list.list) {
			t.Errorf("%q prints as %q, which gives %q and %v", text, list, *again.list, err)
		}
	})
}
