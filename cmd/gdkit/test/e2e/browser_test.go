package e2e

import (
	"encoding/json"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/launcher"
	"github.com/go-rod/rod/lib/proto"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

// timeout is how long a test waits for a page or a server. It allows for a busy machine.
const timeout = 45 * time.Second

var chromium struct {
	sync.Once
	*rod.Browser
}

func closeBrowser() {
	if chromium.Browser != nil {
		chromium.Close()
	}
}

// A tab is a page, with the errors that it has logged and the requests that it has made.
type tab struct {
	*rod.Page
	t       testing.TB
	untimed *rod.Page

	mutex            sync.Mutex
	errors, requests []string
}

func fileURL(path string) string { return (&url.URL{Scheme: "file", Path: path}).String() }

func startChromium(program string) *rod.Browser {
	address := launcher.New().
		Bin(program).
		Leakless(false).
		NoSandbox(os.Geteuid() == 0).
		UserDataDir(filepath.Join(scratch, "profile")).
		Set("disable-gpu").
		Set("disable-component-update").
		Set("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1").
		MustLaunch()
	return rod.New().ControlURL(address).NoDefaultDevice().MustConnect()
}

// open shows the address in a new incognito profile, which lasts until the test ends.
func open(t testing.TB, address string) *tab {
	program := testenv.Tool(t, "chromium", "chromium-browser", "google-chrome")
	chromium.Do(func() { chromium.Browser = startChromium(program) })
	profile := chromium.MustIncognito()
	page := profile.MustPage()
	b := &tab{Page: page.Timeout(4 * timeout), t: t, untimed: page}
	t.Cleanup(func() {
		if t.Failed() {
			(&tab{Page: page.Timeout(timeout)}).screenshot("failed-" + filepath.Base(t.Name()))
		}
		profile.Close() // closing only the page would wait for an answer to "leave this site?"
	})
	record := func(list *[]string, what any) {
		b.mutex.Lock()
		defer b.mutex.Unlock()
		*list = append(*list, fmt.Sprintf("%.300s", must(json.Marshal(what))))
	}
	go page.EachEvent(
		func(e *proto.RuntimeExceptionThrown) { record(&b.errors, e.ExceptionDetails.Exception) },
		func(e *proto.RuntimeConsoleAPICalled) {
			if e.Type == proto.RuntimeConsoleAPICalledTypeError {
				record(&b.errors, e.Args)
			}
		},
		func(e *proto.LogEntryAdded) {
			if e.Entry.Level == proto.LogLogEntryLevelError {
				record(&b.errors, e.Entry.Text)
			}
		},
		func(e *proto.NetworkRequestWillBeSent) {
			address := e.Request.URL
			isInline := strings.HasPrefix(address, "data:") || strings.HasPrefix(address, "blob:")
			if e.Type != proto.NetworkResourceTypeDocument && !isInline {
				record(&b.requests, address)
			}
		})()
	b.MustSetViewport(1100, 1000, 1, false).MustNavigate(address).MustWaitLoad()
	return b
}

// openHandout is open for a page of ours, which may log no error, and request
// nothing but from the given folders.
func openHandout(t testing.TB, address string, folders ...string) *tab {
	b := open(t, address)
	t.Cleanup(func() {
		b.mutex.Lock()
		defer b.mutex.Unlock()
		for _, folder := range folders {
			b.requests = slices.DeleteFunc(b.requests, func(u string) bool {
				return strings.HasPrefix(u, `"`+folder)
			})
		}
		if len(b.errors)+len(b.requests) > 0 {
			t.Errorf("errors %v, requests %v", b.errors, b.requests)
		}
	})
	return b
}

func (b *tab) await(condition string, args ...any) {
	b.t.Helper()
	eventually(b.t, condition, timeout, func() bool { return b.MustEval(condition, args...).Bool() })
}

// awaitLong is for the end of a whole notebook, or of a slow cell.
func (b *tab) awaitLong(condition string, args ...any) {
	b.t.Helper()
	eventually(b.t, condition, 3*timeout, func() bool {
		time.Sleep(time.Second / 4)
		return b.MustEval(condition, args...).Bool()
	})
}

// screenshot saves a screenshot for a person to look at, if $GDKIT_SCREENSHOTS names a folder.
func (b *tab) screenshot(name string) {
	if dir := os.Getenv("GDKIT_SCREENSHOTS"); dir != "" {
		b.MustScreenshotFullPage(filepath.Join(dir, name+".png"))
	}
}

func (b *tab) useTheme(theme string) {
	scheme := []*proto.EmulationMediaFeature{{Name: "prefers-color-scheme", Value: theme}}
	if err := (proto.EmulationSetEmulatedMedia{Features: scheme}).Call(b); err != nil {
		b.t.Fatal(err)
	}
}

// audit runs axe-core, which .ci/run installs.
func (b *tab) audit(rules ...string) {
	b.t.Helper()
	axe, err := os.ReadFile(filepath.Join(testenv.Root(), ".ci", "node_modules", "axe-core", "axe.min.js"))
	if err != nil {
		testenv.Lack(b.t, "axe-core is not installed in .ci")
	}
	must(proto.RuntimeEvaluate{Expression: string(axe)}.Call(b))
	// The insides of a drawing are hidden from a screen reader, and they are most of the page.
	findings := b.MustEval(`async (rules) => {
		document.querySelectorAll("svg[role=img]").forEach((svg) => svg.replaceChildren());
		const options = { resultTypes: ["violations"], ...(rules && { runOnly: rules }) };
		const { violations } = await axe.run(options);
		return violations
			.filter((v) => ["serious", "critical"].includes(v.impact))
			.map((v) => v.id + ": " + v.nodes[0].html.slice(0, 200))
			.join("\n");
	}`, rules).Str()
	if findings != "" {
		b.t.Error(findings)
	}
}
