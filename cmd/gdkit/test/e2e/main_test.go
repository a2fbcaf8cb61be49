package e2e

import (
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/runner"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

var scratch string // shared by all the tests

func TestMain(m *testing.M) {
	flag.Parse()
	if testing.Short() {
		fmt.Println("skipped: every test here builds the command or starts a browser")
		return
	}
	scratch = must(os.MkdirTemp("", "gdkit e2e "))
	if err := os.Mkdir(filepath.Join(scratch, "cache"), 0o755); err != nil {
		panic(err)
	}
	// With this in the way the command keeps no programs, which would not be used again.
	if err := os.WriteFile(filepath.Join(scratch, "cache", "cells"), nil, 0o644); err != nil {
		panic(err)
	}
	code := m.Run()
	closeBrowser()
	os.RemoveAll(scratch)
	os.Exit(code)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// commandIn returns a command that runs in dir, with these settings added to its environment.
func commandIn(dir string, env []string, name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, args...)
	cmd.Dir = dir
	cmd.Env = slices.Concat(os.Environ(), []string{"PWD=" + dir}, env)
	return cmd
}

func succeeds(t testing.TB, cmd *exec.Cmd) string {
	t.Helper()
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", cmd.Args, err, output)
	}
	return string(output)
}

func fails(t testing.TB, cmd *exec.Cmd, phrases ...string) {
	t.Helper()
	output, err := cmd.CombinedOutput()
	if err == nil {
		t.Errorf("%v succeeded:\n%s", cmd.Args, output)
	}
	contains(t, string(output), phrases...)
}

func contains(t testing.TB, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("no %q in:\n%.3000s", phrase, text)
		}
	}
}

func lacks(t testing.TB, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if strings.Contains(text, phrase) {
			t.Errorf("%q is in:\n%.3000s", phrase, text)
		}
	}
}

func eventually(t testing.TB, what string, limit time.Duration, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(limit); !done(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("after %v, still waiting for %s", limit, what)
		}
	}
}

func readFile(path string) string { return string(must(os.ReadFile(path))) }

func writeExecutable(t testing.TB, path, content string) {
	t.Helper()
	testenv.WriteFile(t, path, content)
	if err := os.Chmod(path, 0o755); err != nil {
		t.Fatal(err)
	}
}

// notebookPath returns the path of one of the course's files.
func notebookPath(name string) string { return filepath.Join(testenv.Root(), "notebooks", name) }

func goEnv(t *testing.T, name string) string {
	return strings.TrimSpace(succeeds(t, exec.Command("go", "env", name)))
}

// mustRun is for the builds that tests share, which no one test owns.
func mustRun(cmd *exec.Cmd) {
	if output, err := cmd.CombinedOutput(); err != nil {
		panic(fmt.Sprintf("%v\n%s", err, output))
	}
}

// gdkitBinary builds the command, and returns its path.
var gdkitBinary = sync.OnceValue(func() string {
	testenv.DependOnSource()
	// The tests then run offline.
	if err := (runner.Runner{Source: testenv.Root()}).Fetch(context.Background()); err != nil {
		panic(err)
	}
	mustRun(commandIn(testenv.Root(), nil, "go", "build", "-o", scratch, "./cmd/gdkit"))
	return filepath.Join(scratch, "gdkit")
})

// gdkit runs the command from the clone. No test may reach a module proxy through it.
func gdkit(args ...string) *exec.Cmd {
	env := []string{"GOPROXY=off", "GDKIT_CACHE=" + filepath.Join(scratch, "cache")}
	return commandIn(testenv.Root(), env, gdkitBinary(), args...)
}

var compilerBuilt sync.Once

// buildCompiler puts the pages' compiler in the cache, so that parallel tests do not each build it.
func buildCompiler(t testing.TB) {
	compilerBuilt.Do(func() {
		succeeds(t, gdkit("handouts", "--out", t.TempDir(), testenv.Notebook(t, "%%\nprintln()")))
	})
}

var builtCourse = sync.OnceValue(func() string {
	cmd := gdkit("handouts")
	cmd.Dir = scratch
	mustRun(cmd)
	return filepath.Join(scratch, "handouts")
})

// course returns the folder of the course's handouts, built by the command in an empty folder,
// far from the clone. That takes over a minute, so a test that needs them is a long one.
func course(t testing.TB) string {
	t.Helper()
	testenv.Long(t)
	buildCompiler(t)
	return builtCourse()
}

// outputsOf returns each code cell's outputs as text.
func outputsOf(path string) (all []string) {
	for _, cell := range must(nbformat.Read(path)).Cells {
		if cell.Type != "code" {
			continue
		}
		var shown strings.Builder
		for _, o := range cell.Outputs {
			if plain := o.Plain(); o.Type == "stream" {
				shown.WriteString(plain)
			} else if plain != "" {
				shown.WriteString(plain + "\n")
			} else {
				shown.WriteString(string(o.Data["text/html"]) + "\n")
			}
		}
		all = append(all, strings.TrimSpace(shown.String()))
	}
	return all
}

// processesWith returns the ids and command lines of the running programs that hold the words.
func processesWith(t testing.TB, words string) (found []string) {
	all := succeeds(t, exec.Command(testenv.Tool(t, "ps"), "axww", "-o", "pid,args"))
	for line := range strings.Lines(all) {
		if strings.Contains(line, words) {
			found = append(found, line)
		}
	}
	return found
}
