// Package browsertest drives headless Chromium for tests. Only tests may import it.
package browsertest

import (
	"context"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

const (
	// With this variable set, a missing browser fails a test instead of skipping it.
	required = "KMST_TEST_NEEDS_BROWSER"
	// Whatever takes this long has hung.
	hung = 3 * time.Minute
)

// Hostile has names that would run as scripts, or end an element, if a page took them for markup.
var Hostile = []string{
	`</script><script>console.error("ran")</script>`,
	`<img src=x onerror="console.error('ran')">`,
	`"><svg onload=console.error(1)>`,
	"<!--<script>",
	"&lt;b&gt; ${1} {{.}} \u2028 é 名",
	"__proto__",
}

// Tab is a browser with one tab, which can reach only loopback.
type Tab struct {
	ctx     context.Context
	console chan string
}

// Start returns a tab that lasts as long as the test, which is skipped if there is no browser.
func Start(t *testing.T) *Tab {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(find(t)),
		chromedp.NoSandbox, chromedp.DisableGPU, chromedp.WSURLReadTimeout(hung),
		chromedp.IgnoreCertErrors, // a deployment is its own authority
		chromedp.Flag("no-proxy-server", true), chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))
	ctx, cancel := context.WithTimeout(context.WithoutCancel(t.Context()), hung)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)

	tab := &Tab{ctx, make(chan string)}
	messages := chromedp.Console(ctx)
	go func() {
		defer close(tab.console)
		for message, err := range messages {
			if err != nil {
				return
			}
			select {
			case tab.console <- message.String():
			case <-ctx.Done():
				return
			}
		}
	}()
	tab.resize(t, 1280, 900)
	return tab
}

func find(t *testing.T) string {
	t.Helper()
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv(required) != "" {
		t.Fatalf("%s is set, and there is no chromium or google-chrome in PATH", required)
	}
	t.Skip("this test needs a browser, and there is no chromium or google-chrome in PATH")
	return ""
}

func run[T any](t *testing.T, tab *Tab, what string, action chromedp.Action[T]) T {
	t.Helper()
	result, err := chromedp.Run(tab.ctx, action)
	if err != nil {
		t.Fatalf("%s: %v", what, err)
	}
	return result
}

// Open loads a page.
func (tab *Tab) Open(t *testing.T, address string) {
	t.Helper()
	run(t, tab, "opening a page", chromedp.Navigate(address))
}

// Show loads a document from a file.
func (tab *Tab) Show(t *testing.T, document []byte) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "page.html")
	if err := os.WriteFile(path, document, 0o600); err != nil {
		t.Fatal(err)
	}
	tab.Open(t, (&url.URL{Scheme: "file", Path: path}).String())
}

// resize sets the size of the window, in CSS pixels.
func (tab *Tab) resize(t *testing.T, width, height int64) {
	t.Helper()
	run(t, tab, "resizing", chromedp.EmulateViewport(width, height))
}

// Press gives an element the focus and types the keys, which package kb names.
func (tab *Tab) Press(t *testing.T, selector, keys string) {
	t.Helper()
	run(t, tab, "typing at "+selector, chromedp.Steps(chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(keys)))
}

// Hover moves the pointer to a place within an element, in pixels from its top left corner.
func (tab *Tab) Hover(t *testing.T, selector string, x, y float64) {
	t.Helper()
	corner := Eval[[]float64](t, tab, `(box => [box.left, box.top])(document.querySelector("`+selector+`").getBoundingClientRect())`)
	run(t, tab, "pointing at "+selector, chromedp.MouseEvent(chromedp.MouseMoved, corner[0]+x, corner[1]+y))
}

// Await returns once a JavaScript expression is true.
func (tab *Tab) Await(t *testing.T, condition string) {
	t.Helper()
	for !Eval[bool](t, tab, "Boolean("+condition+")") {
		time.Sleep(20 * time.Millisecond)
	}
}

// Eval returns the value of a JavaScript expression.
func Eval[T any](t *testing.T, tab *Tab, expression string) T {
	t.Helper()
	return run(t, tab, expression, chromedp.Evaluate[T](expression))
}

// Texts returns the text of each element that matches a selector without double quotes, with plain spaces.
func (tab *Tab) Texts(t *testing.T, selector string) []string {
	t.Helper()
	return Eval[[]string](t, tab, `[...document.querySelectorAll("`+selector+`")].map(e => e.textContent.replaceAll("\u00a0", " "))`)
}

// CheckFitsPhone fails if the page scrolls sideways in a narrow window.
func (tab *Tab) CheckFitsPhone(t *testing.T) {
	t.Helper()
	tab.resize(t, 360, 740)
	if extra := Eval[int](t, tab, "document.documentElement.scrollWidth - innerWidth"); extra > 0 {
		t.Errorf("the page is %d pixels too wide for a phone", extra)
	}
	tab.resize(t, 1280, 900)
}

// CheckNoInjection fails if a Hostile name has become an element.
func (tab *Tab) CheckNoInjection(t *testing.T) {
	t.Helper()
	if n := Eval[int](t, tab, `document.querySelectorAll("img, [onload], script:not([type])").length`); n > 0 {
		t.Errorf("%d elements have been made of names", n)
	}
}

// CheckConsole fails if anything has reached the console since the last check:
// an exception, a breach of the security policy, a failed request or a message.
func (tab *Tab) CheckConsole(t *testing.T) {
	t.Helper()
	const last = "the end of the console"
	Eval[bool](t, tab, `console.log("`+last+`"), true`)
	for message := range tab.console {
		if message == "log: "+last {
			return
		}
		t.Errorf("the console has %s", message)
	}
	t.Fatal("the browser has gone")
}
