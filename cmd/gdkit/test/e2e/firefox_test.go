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
	ctx, stop := context.WithTimeout(context.Background(), 10*timeout)
	cmd := process.Command(ctx, time.Second, testenv.Tool(t, "firefox-esr", "firefox"),
		"--headless", "--no-remote", "--profile", home, "--remote-debugging-port", "0")
	cmd.Env = append(cmd.Environ(), "HOME="+home, "MOZ_DISABLE_NONLOCAL_CONNECTIONS=1")
	log := must(cmd.StderrPipe())
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		stop()
		_ = process.Wait(cmd) // it was killed
	})
	address := ""
	for lines := bufio.NewScanner(log); address == "" && lines.Scan(); {
		_, address, _ = strings.Cut(lines.Text(), "WebDriver BiDi listening on ")
	}
	go func() { _, _ = io.Copy(io.Discard, log) }()
	f := &firefox{t: t}
	header := http.Header{"Sec-WebSocket-Key": {"MDEyMzQ1Njc4OWFiY2RlZg=="}}
	if err := f.socket.Connect(ctx, address+"/session", header); err != nil {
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
	if err == nil {
		err = json.Unmarshal(must(f.socket.Read()), &answer)
	}
	if err != nil || answer.Result == nil || answer.Result["exceptionDetails"] != nil {
		f.t.Fatalf("%s: %v %+v", method, err, answer)
	}
	return answer.Result
}

func (f *firefox) open(page string) {
	address := fileURL(filepath.Join(course(f.t), page))
	f.call("browsingContext.navigate", object{"context": f.context, "url": address, "wait": "complete"})
}

func (f *firefox) eval(expression string) any {
	f.t.Helper()
	answer := f.call("script.evaluate", object{
		"expression":   expression,
		"target":       object{"context": f.context},
		"awaitPromise": true,
	})
	return answer["result"].(object)["value"]
}

func (f *firefox) await(condition string) {
	f.t.Helper()
	eventually(f.t, condition, 3*timeout, func() bool {
		return f.eval("Boolean("+condition+")") == true
	})
}

// enter types into a cell in place of what it holds, and presses Shift+Enter.
func (f *firefox) enter(selector, source string) {
	const enter, shift = "\ue007", "\ue008"
	f.eval(`{ const area = document.querySelector('` + selector + ` textarea'); area.focus(); area.select() }`)
	down := func(key string) object { return object{"type": "keyDown", "value": key} }
	up := func(key string) object { return object{"type": "keyUp", "value": key} }
	var actions []object
	for _, key := range strings.ReplaceAll(source, "\n", enter) {
		actions = append(actions, down(string(key)), up(string(key)))
	}
	actions = append(actions, down(shift), down(enter), up(enter), up(shift))
	keyboard := object{"type": "key", "id": "keys", "actions": actions}
	f.call("input.performActions", object{"context": f.context, "actions": []object{keyboard}})
}

func TestTheMainPathInFirefox(t *testing.T) {
	t.Parallel()
	course(t)
	f := startFirefox(t)
	const exercise, own = `[data-tags="exercise"]`, ".own .cell"
	shows := func(selector, words string) {
		t.Helper()
		f.await(`document.querySelector('` + selector + `').innerText.includes("` + words + `")`)
	}
	widgetsMove := func() {
		t.Helper()
		f.await(`!document.querySelector(".gdkit-asleep")`)
		if f.eval("("+moveControls+")().length > 0") != true {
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
	f.await("(" + playgroundIdle + ")()")
	f.eval(`location.hash = "#f=plq&m=descent,0.5"`)
	shows("#entrants", "converged: after 2 steps")
}
