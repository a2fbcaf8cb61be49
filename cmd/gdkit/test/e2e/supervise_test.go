package e2e

import (
	"encoding/gob"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
	"unicode/utf8"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/capture"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/pipe"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

// A recorder makes a message of each write, as GoNB does.
type recorder struct {
	sync.Mutex
	messages []message
}

type message struct {
	kind, text string
	at         time.Time
}

type streamOf struct {
	*recorder
	kind string
}

func (s streamOf) Write(p []byte) (int, error) {
	s.Lock()
	defer s.Unlock()
	s.messages = append(s.messages, message{s.kind, string(p), time.Now()})
	return len(p), nil
}

func recordOutput(t *testing.T, cmd *exec.Cmd) *recorder {
	l := new(recorder)
	displays := must(capture.OpenNamed(filepath.Join(t.TempDir(), "pipe")))
	t.Cleanup(func() { displays.Close() })
	go func() {
		for decoder := gob.NewDecoder(displays); ; {
			m, err := pipe.Read(decoder)
			if err != nil {
				return
			}
			time.Sleep(time.Millisecond) // it takes the kernel a moment to send
			fmt.Fprintf(streamOf{l, "display"}, "[%s]", m.Data["text/plain"])
		}
	}()
	cmd.Env = append(cmd.Env, "GONB_PIPE="+displays.Name())
	cmd.Stdout, cmd.Stderr = streamOf{l, "stdout"}, streamOf{l, "stderr"}
	return l
}

// shown returns the messages of one kind, or of all.
func (l *recorder) shown(kind string) string {
	l.Lock()
	defer l.Unlock()
	var all strings.Builder
	for _, m := range l.messages {
		if kind == "" || m.kind == kind {
			all.WriteString(m.text)
		}
	}
	return all.String()
}

// checkRateLimits applies jupyter_server's defaults: 1,000 messages and 1 MB a second, over 3 s.
func (l *recorder) checkRateLimits(t *testing.T) {
	t.Helper()
	size := func(m message) int {
		if m.kind == "display" {
			return 0
		}
		return 700 + len(must(json.Marshal(m.text)))
	}
	first, bytes := 0, 0
	for i, m := range l.messages {
		bytes += size(m)
		for m.at.Sub(l.messages[first].at) > 3*time.Second {
			bytes -= size(l.messages[first])
			first++
		}
		if i-first >= 3000 || bytes > 3_000_000 {
			t.Fatalf("%d messages and %d bytes came in 3 s", i-first+1, bytes)
		}
	}
}

const printingCell = `
func fail(depth int) { if depth > 0 { fail(depth - 1) }; gdkit.Must(datasets.Load("typo.csv")) }
func main() {
	switch os.Args[len(os.Args)-1] {
	case "lines":
		for i := range 5000 {
			fmt.Println("η", i)
			for began := time.Now(); time.Since(began) < 200*time.Microsecond; {}
		}
		show.Display("figure")
		fmt.Println("result")
	case "alternating":
		for i := range 200 { fmt.Print(i); show.Display(i) }
	case "displays":
		for i := range 3100 { show.Display(fmt.Sprint(i)) }
	case "flood":
		for i := range 300_000 { fmt.Println("<<<<<<η", i) }
		fmt.Fprintln(os.Stderr, "a warning")
		show.Display("figure")
		for i := range 300_000 { fmt.Fprintln(os.Stderr, "log", i) }
		fail(0)
	case "typo":
		fail(3)
	case "recovered":
		fmt.Fprintf(os.Stderr, "panic: caught\n%s\nlater\n", debug.Stack())
	case "twice":
		fmt.Fprintf(os.Stderr, "panic: caught\n%s\nlater\n", debug.Stack())
		fail(0)
	case "words":
		fmt.Fprintln(os.Stderr, "recovered from a panic: never mind")
		fmt.Scanln()
		os.Exit(3)
	case "ignored":
		signal.Ignore(os.Interrupt)
		fallthrough
	case "endless":
		for { fmt.Println("on and on") }
	}
}`

func TestACellsOutputReachesJupyterWhole(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	k := newFakeKernel(t)
	k.cell(printingCell)
	command := filepath.Join(k.module, filepath.Base(k.module))
	succeeds(t, k.calls("go", "build", "-o", command))
	run := func(t *testing.T, wantEnd string, args ...string) *recorder {
		cmd := k.calls(args...)
		l := recordOutput(t, cmd)
		if err := cmd.Run(); cmd.ProcessState.String() != wantEnd {
			t.Errorf("it ended with %v", err)
		}
		l.checkRateLimits(t)
		return l
	}
	same := func(t *testing.T, got string, count int, format, end string) {
		var want strings.Builder
		for i := range count {
			fmt.Fprintf(&want, format, i)
		}
		want.WriteString(end)
		if got != want.String() {
			t.Errorf("%d bytes are shown, not %d; they end with %q",
				len(got), want.Len(), got[max(0, len(got)-200):])
		}
	}
	const success, crash = "exit status 0", "exit status 2"

	t.Run("in order", func(t *testing.T) {
		same(t, run(t, success, command, "lines").shown(""), 5000, "η %d\n", "[figure]result\n")
		same(t, run(t, success, command, "alternating").shown(""), 200, "%[1]d[%[1]d]", "")
		same(t, run(t, success, command, "displays").shown(""), 3100, "[%d]", "")
	})
	t.Run("past the limit", func(t *testing.T) {
		l := run(t, crash, command, "flood")
		contains(t, l.shown(""), "printed 1 MB", "a warning", "[figure]", "η 299999\n", "log 299999\n", "typo.csv")
		size, marked := len(l.shown("")), len(l.shown("stderr"))
		if size < 2<<20 || size > 2<<20+20_000 || marked > 40_000 {
			t.Errorf("%d bytes are shown, %d of them as standard error", size, marked)
		}
		for _, m := range l.messages {
			if !utf8.ValidString(m.text) {
				t.Fatal("a character is split between messages")
			}
		}
	})
	t.Run("a shell line", func(t *testing.T) {
		kernel := `/bin/bash -c 'for ((i = 0; i < 300000; i++)); do echo $i; done; exit 4'; exit $?`
		l := run(t, "exit status 4", "sh", "-c", kernel)
		contains(t, l.shown(""), "0\n1\n2\n", "printed 1 MB", "299999\n")
	})
	t.Run("a panic", func(t *testing.T) {
		shown := run(t, crash, command, "typo").shown("")
		lines := strings.Split(strings.TrimSpace(shown), "\n")
		if len(lines) != 4 || !strings.Contains(lines[0], "typo.csv") {
			t.Errorf("it shows:\n%s", shown)
		}
		contains(t, shown, "in fail, at main.go:", "in main, at main.go:")
		contains(t, run(t, success, command, "recovered").shown(""), "goroutine 1", "later")
		contains(t, run(t, crash, command, "twice").shown(""), "later", "typo.csv")
		contains(t, run(t, crash, "env", "GOTRACEBACK=single", command, "typo").shown(""), "goroutine 1", "gdkit.Must")
	})
	t.Run("only the words of a panic", func(t *testing.T) {
		cmd := k.calls(command, "words")
		l := recordOutput(t, cmd)
		keys := must(cmd.StdinPipe())
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		eventually(t, "the line", timeout, func() bool {
			return l.shown("") == "recovered from a panic: never mind\n"
		})
		fmt.Fprintln(keys)
		if err := cmd.Wait(); fmt.Sprint(err) != "exit status 3" {
			t.Error("it ended with", cmd.ProcessState)
		}
	})
	for mode, wantEnd := range map[string]string{"endless": "signal: interrupt", "ignored": "signal: killed"} {
		t.Run("Stop, "+mode, func(t *testing.T) {
			cmd := k.calls(command, mode)
			l := recordOutput(t, cmd)
			if err := cmd.Start(); err != nil {
				t.Fatal(err)
			}
			eventually(t, "the limit", timeout, func() bool {
				return strings.Contains(l.shown("stderr"), "press Stop")
			})
			if err := cmd.Process.Signal(os.Interrupt); err != nil || fmt.Sprint(cmd.Wait()) != wantEnd {
				t.Error("it ended with", cmd.ProcessState, err)
			}
			if left := processesWith(t, command); left != nil {
				t.Error("still running:", left)
			}
		})
	}
}
