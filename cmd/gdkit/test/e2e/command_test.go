package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

func TestHelpAndVersion(t *testing.T) {
	t.Parallel()
	contains(t, succeeds(t, gdkit("--help")), "handouts", "run", "notebooks", "lab", "course", "version")
	contains(t, succeeds(t, gdkit("help", "handouts")), "--out DIR", "--no-solutions", "--no-compiler")
	contains(t, succeeds(t, gdkit("lab", "-h")), "--install-only", "--check")
	contains(t, succeeds(t, gdkit("version")), "gdkit ", "go1.")
	fails(t, gdkit("frobnicate"), `"frobnicate"`, "--help")
	fails(t, gdkit("run", "--wirte"), "wirte")
	fails(t, gdkit("run", "nowhere.ipynb"), "nowhere.ipynb")
	fails(t, gdkit("run", "go.mod"), "not a notebook")
}

func TestAFaultIsPlacedAndLeavesEarlierFilesWhole(t *testing.T) {
	t.Parallel()
	type fault struct {
		cell string
		said []string
	}
	for name, c := range map[string]fault{
		"compile error": {"%%\nx := 1\nfmt.Println(x, y)", []string{"line 3", "undefined: y"}},
		"syntax error":  {"var a = 1\n\nfmt.Println(a)", []string{"line 3", "%%"}},
		"missing import": {
			"import \"example.invalid/nothing\"\n%%\nnothing.Do()",
			[]string{"line 1", "example.invalid/nothing"},
		},
		"panic": {
			"%%\n\ngdkit.Must(gdkit.Minimize(nil, nil, nil))",
			[]string{"line 3", "objective is nil"},
		},
		"exit":    {"%%\nos.Exit(3)", []string{"exit status 3"}},
		"endless": {"%%\n\nfor {\n}", []string{"line 3", "time limit of 3s"}},
		"endless output": {
			"%%\nfor {\n\tfmt.Println(strings.Repeat(\"x\", 9999))\n}",
			[]string{"more than 16 MB"},
		},
		"special":       {"\n%wasm", []string{"line 2", "%wasm"}},
		"shell":         {"!exit 7", []string{"line 1", "exit status 7"}},
		"bad TeX":       {"md:fine $x$\n\n$$\\frac{1$$", []string{"line 3", "brace"}},
		"missing image": {"md:![a](gone.png)", []string{"line 1", "gone.png"}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := testenv.Notebook(t, "md:# Title", "%%\nfmt.Println(1)", c.cell, "%%\nfmt.Println(2)")
			out := t.TempDir()
			earlier := filepath.Join(out, "mine.html")
			testenv.WriteFile(t, earlier, "earlier")
			limit := "--timeout=1m" // on a busy machine, a short limit would hide the other faults
			if name == "endless" {
				limit = "--timeout=3s"
			}
			fails(t, gdkit("handouts", limit, "--out", out, path), append(c.said, "mine.ipynb: cell 3")...)
			if readFile(earlier) != "earlier" || len(must(os.ReadDir(out))) != 1 {
				t.Error("the failed run changed the folder")
			}
		})
	}
}

func TestAnInterruptLeavesNoProcessAndNoChange(t *testing.T) {
	t.Parallel()
	const child = "sleep 987.654"
	path := testenv.Notebook(t, "%%\nexec.Command(\"sleep\", \"987.654\").Run()")
	before := readFile(path)
	cmd := gdkit("run", "--write", path)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	eventually(t, "the cell to start", time.Minute, func() bool {
		return processesWith(t, child) != nil
	})
	if err := cmd.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Wait(); err == nil || readFile(path) != before {
		t.Error("the run went on")
	}
	eventually(t, "the cell's child to end", 5*time.Second, func() bool {
		return processesWith(t, child) == nil
	})
}

func TestAKilledRunLeavesNoProcessAndNoDraft(t *testing.T) {
	t.Parallel()
	const child = "sleep 876.543"
	path := testenv.Notebook(t, "%%\nsignal.Ignore(syscall.SIGTERM)\nexec.Command(\"sleep\", \"876.543\").Run()")
	temporary, cache := t.TempDir(), t.TempDir()
	cmd := gdkit("run", "--write", path)
	cmd.Env = append(cmd.Env, "TMPDIR="+temporary, "GDKIT_CACHE="+cache)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	eventually(t, "the cell to start", 3*time.Minute, func() bool {
		return processesWith(t, child) != nil
	})
	if err := cmd.Process.Kill(); err != nil {
		t.Fatal(err)
	}
	if err := cmd.Wait(); err == nil {
		t.Error("the run went on")
	}
	eventually(t, "the cell and its child to end", 10*time.Second, func() bool {
		return processesWith(t, child) == nil && processesWith(t, cache) == nil
	})
	eventually(t, "the drafts to go", 10*time.Second, func() bool {
		drafts := must(filepath.Glob(filepath.Join(cache, "cells", "*", "*")))
		return len(must(os.ReadDir(temporary))) == 0 && drafts == nil
	})
}

func TestPagesAreWrittenEvenIfThePlaygroundCannotBe(t *testing.T) {
	t.Parallel()
	// Go builds for no browser here, and the course is one short notebook.
	clone, bin, out := t.TempDir(), t.TempDir(), t.TempDir()
	writeExecutable(t, filepath.Join(bin, "go"), "#!/bin/sh\n[ \"$GOOS\" = js ] && exit 1\nexit 0\n")
	testenv.WriteFile(t, filepath.Join(clone, "go.mod"), "module github.com/gdkit-go/gdkit")
	notebook := readFile(testenv.Notebook(t, "md:# Only prose"))
	testenv.WriteFile(t, filepath.Join(clone, "notebooks", "a.ipynb"), notebook)
	cmd := gdkit("handouts", "--no-compiler", "--out", out)
	cmd.Env = append(cmd.Env, "GDKIT_DIR="+clone, "PATH="+bin+":"+os.Getenv("PATH"))
	contains(t, succeeds(t, cmd), "warning: cannot build the playground")
	index := readFile(filepath.Join(out, "index.html"))
	contains(t, index, "Only prose")
	lacks(t, index, "playground.html")
}

func TestWriteKeepsWhatItDoesNotUnderstand(t *testing.T) {
	t.Parallel()
	path := filepath.Join(t.TempDir(), "n.ipynb")
	const notebook = `{"nbformat": 4, "nbformat_minor": 5,
		"metadata": {"rise": {"seed": 12345678901234567890}},
		"cells": [
			{"cell_type": "markdown", "id": "a", "metadata": {"slide": "<é>"},
			 "source": "![dot](attachment:dot.png)",
			 "attachments": {"dot.png": {"image/png": "iVBORw0K"}}},
			{"cell_type": "code", "id": "b", "metadata": {},
			 "source": ["%%\n", "fmt.Print(6 * 7)"], "execution_count": 9,
			 "outputs": [{"output_type": "display_data", "metadata": {},
			              "data": {"application/json": {"old": 1}}}]}]}`
	if err := os.WriteFile(path, []byte(notebook), 0o640); err != nil {
		t.Fatal(err)
	}
	succeeds(t, gdkit("run", "--write", path))
	contains(t, readFile(path), "12345678901234567890", `"slide": "<é>"`,
		`"image/png": "iVBORw0K"`, `"42"`, `"execution_count": 1`)
	if strings.Contains(readFile(path), "old") || must(os.Stat(path)).Mode().Perm() != 0o640 {
		t.Error("the old output stayed, or the permissions changed")
	}
	out := t.TempDir()
	succeeds(t, gdkit("handouts", "--no-compiler", "--out", out, path))
	contains(t, readFile(filepath.Join(out, "n.html")), `src="data:image/png;base64,iVBORw0K"`)
}

func TestBadFormulasDoNotCostTheHandout(t *testing.T) {
	t.Parallel()
	path := testenv.Notebook(t, `md:$\first$`, "%%\nfmt.Println(6 * 7)", `md:$\second$`)
	out := t.TempDir()
	for _, c := range []struct{ flag, said string }{
		{"--keep-going=false", "--keep-going writes them"},
		{"--keep-going", "The pages are written"},
	} {
		if written := must(os.ReadDir(out)); len(written) > 0 {
			t.Fatal("pages were written unasked:", written)
		}
		command := gdkit("handouts", "--no-compiler", c.flag, "--out", out, path)
		said, _ := command.CombinedOutput()
		contains(t, string(said), "cell 1, line 1", `\first`, "cell 3, line 1", `\second`, c.said)
		if command.ProcessState.ExitCode() != 1 {
			t.Errorf("with %s: %v", c.flag, command.ProcessState)
		}
	}
	contains(t, readFile(filepath.Join(out, "mine.html")), `$\first$</code>`, ">42", `$\second$</code>`)
}

func TestAHandoutsMarkup(t *testing.T) {
	t.Parallel()
	path := testenv.Notebook(t,
		"md:# A <i>& $x$\n\n"+
			"From \\\\$5 to \\\\$10. <script>alert(1)</script> "+
			"![far](https://example.invalid/a.png) [self](mine.ipynb#Part)\n\n"+
			"## Part\n\n`$a$` and $a_1 * b_2 * c$",
		"%%\nfmt.Println(\"<b>printed</b>\")",
		"[solution]md:secret prose",
		"[solution]%%\nfmt.Println(\"secret code\")",
		"[live]%%\nlive()")
	out := t.TempDir()
	succeeds(t, gdkit("handouts", "--no-compiler", "--out", out, path))
	page := readFile(filepath.Join(out, "mine.html"))
	contains(t, page, "<title>A &amp; x</title>", "From $5 to $10.",
		`href="mine.html#Part"`, `id="Part"`, "<code>$a$</code>", `aria-label="a_1 * b_2 * c"`,
		"&lt;b&gt;printed", `<details class="solution">`, "secret code", "needs a local JupyterLab")
	if strings.Contains(page, "alert(1)") || strings.Contains(page, `src="http`) {
		t.Error("a script or a remote image got in")
	}
	succeeds(t, gdkit("handouts", "--no-compiler", "--no-solutions", "--out", out, path))
	lacks(t, readFile(filepath.Join(out, "mine.html")), "secret")
	lacks(t, readFile(filepath.Join(out, "index.html")), "secret")
}
