package e2e

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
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
	if flag.Parse(); testing.Short() {
		fmt.Println("skipped: every test here builds the command or starts a browser")
		return
	}
	scratch = must(os.MkdirTemp("", "gdkit e2e "))
	// With this in the way the command keeps no programs, which would not be used again.
	if err := errors.Join(os.Mkdir(filepath.Join(scratch, "cache"), 0o755), os.WriteFile(filepath.Join(scratch, "cache", "cells"), nil, 0o644)); err != nil {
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

// in returns a command that runs in dir, with these settings added to its environment.
func in(dir string, env []string, name string, args ...string) *exec.Cmd {
	cmd := exec.Command(name, args...)
	cmd.Dir, cmd.Env = dir, append(append(os.Environ(), "PWD="+dir), env...)
	return cmd
}

func succeeds(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	output, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", cmd.Args, err, output)
	}
	return string(output)
}

func fails(t *testing.T, cmd *exec.Cmd, phrases ...string) {
	t.Helper()
	output, err := cmd.CombinedOutput()
	if err == nil {
		t.Errorf("%v succeeded:\n%s", cmd.Args, output)
	}
	contains(t, string(output), phrases...)
}

func contains(t *testing.T, text string, phrases ...string) {
	t.Helper()
	for _, phrase := range phrases {
		if !strings.Contains(text, phrase) {
			t.Errorf("no %q in:\n%.3000s", phrase, text)
		}
	}
}

func eventually(t *testing.T, what string, limit time.Duration, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(limit); !done(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("after %v, still waiting for %s", limit, what)
		}
	}
}

func text(path string) string { return string(must(os.ReadFile(path))) }

func once(cmd func() *exec.Cmd, result func() string) func() string {
	return sync.OnceValue(func() string {
		if output, err := cmd().CombinedOutput(); err != nil {
			panic(fmt.Sprintf("%v\n%s", err, output))
		}
		return result()
	})
}

var binary = once(
	func() *exec.Cmd {
		testenv.DependOnSource()
		if err := (runner.Runner{Source: testenv.Root()}).Fetch(context.Background()); err != nil { // the tests then run offline
			panic(err)
		}
		return in(testenv.Root(), nil, "go", "build", "-o", scratch, "./cmd/gdkit")
	},
	func() string { return filepath.Join(scratch, "gdkit") })

// gdkit runs the command from the clone. No test may reach a module proxy through it.
func gdkit(args ...string) *exec.Cmd {
	return in(testenv.Root(), []string{"GOPROXY=off", "GDKIT_CACHE=" + filepath.Join(scratch, "cache")}, binary(), args...)
}

// course is the folder of the handouts, built by the command in an empty folder, far from the clone.
var course = once(
	func() *exec.Cmd {
		cmd := gdkit("handouts")
		cmd.Dir = scratch
		return cmd
	},
	func() string { return filepath.Join(scratch, "handouts") })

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
func processesWith(t *testing.T, words string) (found []string) {
	for line := range strings.Lines(succeeds(t, exec.Command(testenv.Tool(t, "ps"), "axww", "-o", "pid,args"))) {
		if strings.Contains(line, words) {
			found = append(found, line)
		}
	}
	return found
}
