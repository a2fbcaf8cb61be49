package e2e

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/input"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

// openToEdit is openHandout for a page whose compiler will be loaded.
func openToEdit(t testing.TB, address string) *tab {
	return openHandout(t, address, address[:strings.LastIndex(address, "/")]+"/compiler/")
}

// handoutOf builds a notebook's page into a folder, and returns its address.
func handoutOf(t *testing.T, out, flags string, cells ...string) string {
	t.Helper()
	if !strings.Contains(flags, "--no-compiler") {
		buildCompiler(t)
	}
	args := append(strings.Fields("handouts "+flags), "--out", out, testenv.Notebook(t, cells...))
	succeeds(t, gdkit(args...))
	return fileURL(filepath.Join(out, "mine.html"))
}

// A cell is one of a page, used as a reader uses it.
type cell struct {
	*tab
	selector string
}

func (b *tab) cell(number int) cell { return cell{b, fmt.Sprintf(`[data-cell="%d"]`, number)} }

func (b *tab) ownCell() cell { return cell{b, ".own .cell"} }

func (c cell) part(selector string) *rod.Element {
	c.Page = c.untimed.Timeout(4 * timeout) // a page may run many cells
	return c.MustElement(c.selector + " " + selector)
}

func (c cell) source() string { return c.part("textarea").MustProperty("value").Str() }

func (c cell) output() string { return strings.TrimSpace(c.part(".outputs").MustText()) }

func (c cell) bar() string { return c.part(".bar").MustText() }

func (c cell) write(source string) cell {
	c.part("textarea").MustSelectAllText()
	c.MustInsertText(source)
	return c
}

func (c cell) start() {
	c.part("textarea").MustFocus()
	c.KeyActions().Press(input.ShiftLeft).Type(input.Enter).MustDo()
}

func (c cell) run() string {
	c.start()
	// It waits inside the page, since asking again and again would slow the run.
	c.part("").MustEval(`async function () {
		while (this.ariaBusy === "true") {
			await new Promise((resolve) => new MutationObserver(resolve).observe(this, { attributes: true }));
		}
	}`)
	return c.output()
}

func (c cell) shows(words string) {
	c.t.Helper()
	eventually(c.t, words, 3*timeout, func() bool { return strings.Contains(c.output(), words) })
}

func (b *tab) reload() {
	loaded := b.MustWaitNavigation()
	b.MustReload()
	loaded()
	b.MustWaitLoad()
}
