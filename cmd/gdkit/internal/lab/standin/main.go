// Command standin is first on the kernel's PATH as go, goimports and gopls. GoNB has no setting
// for what a notebook starts with, but it does all its work through these three. So each adjusts
// the calls that GoNB makes in a notebook's module, and hands every other call to the real
// program. It also takes the place of each cell's program and shell line, to supervise them.
package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/lab/supervise"
)

// moduleVariable is set by GoNB to the folder in which it builds cells.
const moduleVariable = "GONB_TMP_DIR"

func main() {
	if err := run(os.Args[0], os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "gdkit:", err)
		os.Exit(1)
	}
}

func run(command string, args []string) error {
	name := filepath.Base(command)
	module := os.Getenv(moduleVariable)
	switch name {
	case filepath.Base(cellCommand()):
		return supervise.Run(module, append([]string{cellProgram()}, args...))
	case "supervise":
		return supervise.Run(module, args)
	}
	if err := removeStandInsFromPath(); err != nil {
		return err
	}
	if sameFile(".", module) {
		switch name {
		case "go":
			return runGo(args)
		case "goimports":
			return runGoimports(args)
		case "gopls":
			return runGopls(args)
		}
	}
	return execProgram(name, args...)
}

// removeStandInsFromPath takes every folder of stand-ins off PATH, so that a name means the real
// program.
func removeStandInsFromPath() error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	holdsStandIns := func(dir string) bool { return sameFile(self, filepath.Join(dir, "go")) }
	rest := slices.DeleteFunc(filepath.SplitList(os.Getenv("PATH")), holdsStandIns)
	return os.Setenv("PATH", strings.Join(rest, string(os.PathListSeparator)))
}

func sameFile(a, b string) bool {
	first, _ := os.Stat(a) // SameFile is false for the nil of a missing file
	second, _ := os.Stat(b)
	return os.SameFile(first, second)
}

// execProgram replaces this process with a program on PATH, and returns only if it cannot.
func execProgram(name string, args ...string) error {
	path, err := exec.LookPath(name)
	if err != nil {
		return err
	}
	return syscall.Exec(path, append([]string{path}, args...), os.Environ())
}
