package e2e

import (
	"bufio"
	"context"
	"encoding/json"
	"io"
	"net/http"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/go-rod/rod/lib/cdp"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/process"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

type object = map[string]any

// A firefox is one window, driven by WebDriver BiDi, which rod does not speak.
type firefox struct {
	t       *testing.T
	socket  cdp.WebSocket
	context string
	sent    int
}

func startFirefox(t *testing.T) *firefox {
	home := t.TempDir()
	ctx, stop := context.WithTimeout(context.Background(), 10*patience)
	cmd := process.Command(ctx, time.Second, testenv.Tool(t, "firefox-esr", "firefox"), "--headless", "--no-remote", "--profile", home, "--remote-debugging-port", "0")
	cmd.Env = append(cmd.Environ(), "HOME="+home, "MOZ_DISABLE_NONLOCAL_CONNECTIONS=1")
	log := must(cmd.StderrPipe())
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		stop()
		_ = process.Wait(cmd) // it was killed
	})
	f, address := &firefox{t: t}, ""
	for lines := bufio.NewScanner(log); address == "" && lines.Scan(); {
		_, address, _ = strings.Cut(lines.Text(), "WebDriver BiDi listening on ")
	}
	go func() { _, _ = io.Copy(io.Discard, log) }()
	if err := f.socket.Connect(ctx, address+"/session", http.Header{"Sec-WebSocket-Key": {"MDEyMzQ1Njc4OWFiY2RlZg=="}}); err != nil {
		t.Fatal(err)
	}
	f.call("session.new", object{"capabilities": object{}})
	f.context = f.call("browsingContext.create", object{"type": "tab"})["context"].(string)
	return f
}

func (f *firefox) call(method string, params object) object {
	f.t.Helper()
	f.sent++
	err := f.socket.Send(must(json.Marshal(object{"id": f.sent, "method": method, "params": params})))
	var answer struct {
		Result  object
		Message string
	}
	if err != nil || json.Unmarshal(must(f.socket.Read()), &answer) != nil || answer.Result == nil || answer.Result["exceptionDetails"] != nil {
		f.t.Fatalf("%s: %v %+v", method, err, answer)
	}
	return answer.Result
}

func (f *firefox) open(page string) {
	f.call("browsingContext.navigate", object{"context": f.context, "url": fileURL(filepath.Join(course(), page)), "wait": "complete"})
}

func (f *firefox) eval(expression string) any {
	f.t.Helper()
	return f.call("script.evaluate", object{"expression": expression, "target": object{"context": f.context}, "awaitPromise": true})["result"].(object)["value"]
}

func (f *firefox) await(condition string) {
	f.t.Helper()
	eventually(f.t, condition, 3*patience, func() bool { return f.eval("Boolean("+condition+")") == true })
}

// enter types into a cell in place of what it holds, and presses Shift+Enter.
func (f *firefox) enter(selector, source string) {
	const enter, shift = "\ue007", "\ue008"
	f.eval(`{ const area = document.querySelector('` + selector + ` textarea'); area.focus(); area.select() }`)
	var actions []object
	for _, key := range strings.ReplaceAll(source, "\n", enter) {
		actions = append(actions, object{"type": "keyDown", "value": string(key)}, object{"type": "keyUp", "value": string(key)})
	}
	actions = append(actions, object{"type": "keyDown", "value": shift}, object{"type": "keyDown", "value": enter}, object{"type": "keyUp", "value": enter}, object{"type": "keyUp", "value": shift})
	f.call("input.performActions", object{"context": f.context, "actions": []object{{"type": "key", "id": "keys", "actions": actions}}})
}

func TestTheMainPathInFirefox(t *testing.T) {
	t.Parallel()
	course()
	f := startFirefox(t)
	const exercise, own = `[data-tags="exercise"]`, ".own .cell"
	shows := func(selector, words string) {
		t.Helper()
		f.await(`document.querySelector('` + selector + `').innerText.includes("` + words + `")`)
	}
	widgetsMove := func() {
		t.Helper()
		if f.await(`!document.querySelector(".gdkit-asleep")`); f.eval("("+medianFrame+")()") == nil {
			t.Error("no widget moved")
		}
	}

	f.open("03-gradient-descent.html")
	widgetsMove()
	f.enter(exercise, f.eval(`document.querySelector(".solution pre").textContent`).(string))
	shows(exercise, "correct")
	f.enter(own, "%%\nprintln(6 * 7)\nfor {\n}")
	shows(own, "42")
	f.eval(`document.querySelector(".own .stop").click()`)
	f.enter(own, "func down() { down() }\n%%\ndown()")
	shows(own, "endless recursion")
	f.enter(own, "%%\nselect {}")
	shows(own, "deadlock")
	f.enter(own, parabolaWidget)
	f.await(`document.querySelector(".own .gdkit-frame svg")`)
	widgetsMove()
	f.open("03-gradient-descent.html")
	shows(exercise, "Solved")
	f.await(`document.querySelector(".own textarea").value.includes("widgets.Explore")`)
	f.await(`!document.querySelector(".own .history").hidden`)
	f.eval(`document.querySelector(".own .history").click()`)
	shows(".own .versions", "func down()")

	f.open("playground.html")
	f.await("(" + settled + ")()")
	f.eval(`location.hash = "#f=plq&m=descent,0.5"`)
	shows("#entrants", "converged: after 2 steps")
}
