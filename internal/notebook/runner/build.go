package runner

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/gdkit-go/gdkit/internal/host/gotool"
)

// Linking takes most of a cell's time, so the cells share one program. Each is
// a package of it, and the program is started once for each cell, which
// $GDKIT_CELL names.
//
// Go would initialise every package at each start. A cell must see only its own
// variables and init functions run, so the gate package, which goes first, marks
// the other cells as initialised already. It sets the first word of the linker's
// record for the package to 2, which the runtime reads as "done".
const (
	cellVariable = "GDKIT_CELL"

	gateSource = `package gate

import (
	"os"
	_ "unsafe"
)

var Main func()
%s
func init() {
	for cell, state := range map[string]*uint32{%s} {
		if cell != os.Getenv("` + cellVariable + `") {
			*state = 2
		}
	}
}
`
	gateEntry = "\n//go:linkname state%[1]d " + moduleName + "/cell%[1]d..inittask\nvar state%[1]d uint32\n"

	sharedCell = "package cell\n\nimport gdkitGate \"" + moduleName + "/gate\"\n%s\nfunc init() { gdkitGate.Main = main }\n%s"
	sharedMain = "package main\n\nimport \"" + moduleName + "/gate\"\n%s\nfunc main() { gate.Main() }\n"
)

// A job is one cell's program.
type job struct {
	cell          int
	args          []string
	imports, body string
}

// A program that can tell the name of its package, or that imports one only for
// its side effects, is linked alone as a true package main.
var needsOwnProgram = regexp.MustCompile(`%T|%#v|import "reflect"|import _ `)

func (j job) alone() bool { return needsOwnProgram.MatchString(j.imports + j.body) }

func (j job) folder() string { return fmt.Sprintf("cell%d", j.cell) }

func (s *session) programOf(j job) string {
	if j.alone() {
		return filepath.Join(s.scratch, j.folder())
	}
	return filepath.Join(s.scratch, "shared")
}

func (s *session) build(ctx context.Context, jobs []job) error {
	programs, err := s.writePrograms(jobs)
	args := []string{"build", "-buildvcs=false", "-ldflags=-s -w", "-o", s.scratch}
	if !s.inWorkspace() {
		if err = errors.Join(err, s.provideGdkit()); !s.noAutoGet {
			args = append(args, "-mod=mod")
		}
	}
	if err != nil {
		return err
	}
	if _, err := gotool.Run(ctx, s.module(), s.env, append(append(args, s.goFlags...), programs...)...); err != nil {
		return s.compileFault(jobs, err.Error())
	}
	return nil
}

func (s *session) writePrograms(jobs []job) (programs []string, err error) {
	var entries, states, imports strings.Builder
	for _, j := range jobs {
		code := fmt.Sprintf(sharedCell, j.imports, j.body)
		if j.alone() {
			code, programs = "package main\n"+j.imports+j.body, append(programs, "./"+j.folder())
		} else {
			fmt.Fprintf(&entries, gateEntry, j.cell)
			fmt.Fprintf(&states, `"%[1]d": &state%[1]d, `, j.cell)
			fmt.Fprintf(&imports, "import _ %q\n", moduleName+"/"+j.folder())
		}
		err = errors.Join(err, s.write(j.folder()+"/main.go", code))
	}
	if imports.Len() == 0 {
		return programs, err
	}
	return append(programs, "./shared"), errors.Join(err,
		s.write("gate/gate.go", fmt.Sprintf(gateSource, &entries, &states)),
		s.write("shared/main.go", fmt.Sprintf(sharedMain, &imports)))
}
