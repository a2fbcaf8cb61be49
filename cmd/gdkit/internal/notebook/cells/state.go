package cells

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

const supported = "%%, %main, %exec, %args, %env, %cd, %goflags, %autoget, %noautoget, " +
	"%rm, %reset, ! and !*"

// ErrUnsupported is the error for a special line that only GoNB knows.
var ErrUnsupported = errors.New("gdkit does not support the special command")

// A Host carries out the parts of special lines that need the operating system.
type Host interface {
	Print(stream, text string)
	Shell(script string, inModule bool) error
	ChangeDir(to string) (dir string, err error)
	NewModule() error
}

// State is what the kernel would remember from cell to cell.
type State struct {
	Dir       string // where programs and shell lines run
	Env       []string
	GoFlags   []string
	NoAutoGet bool

	memory memory
	args   []string // for the next program
}

// AddCell records the declarations of a cell whose special lines have been carried out. It returns
// the program that the cell runs, which is nil if it has no code. A mistake is an [*Error].
func (s *State) AddCell(cell Cell) (*Program, error) {
	if cell.args != nil {
		s.args = cell.args
	}
	if !cell.hasCode {
		return nil, nil
	}
	program, err := s.memory.add(cell)
	if err != nil {
		return nil, err
	}
	program.Args = s.args
	s.args = nil
	return program, nil
}

// RunCommand carries out a special line, and prints what GoNB prints for it.
func (s *State) RunCommand(c Command, h Host) error {
	switch c.Name {
	case "!", "!*":
		return h.Shell(c.Args[0], c.Name == "!*")
	case "%autoget", "%noautoget":
		s.NoAutoGet = c.Name == "%noautoget"
	case "%goflags":
		if len(c.Args) > 0 {
			s.GoFlags = slices.DeleteFunc(c.Args, func(flag string) bool { return flag == "" })
		}
		printLine(h, "%%goflags=%q", s.GoFlags)
	case "%env":
		return s.setVariable(c.Args, h)
	case "%cd":
		return s.changeDir(c.Args, h)
	case "%rm", "%remove":
		s.forget(c.Args, h)
	case "%reset":
		if len(c.Args) == 0 {
			s.memory = memory{}
			printLine(h, "* State reset: all memorized declarations discarded.")
		} else if !slices.Equal(c.Args, []string{"go.mod"}) {
			return errors.New("%reset takes nothing, or go.mod")
		}
		return h.NewModule()
	default:
		return fmt.Errorf("%w %s; it supports %s", ErrUnsupported, c.Name, supported)
	}
	return nil
}

// printLine prints on the cell's standard output.
func printLine(h Host, format string, args ...any) {
	h.Print("stdout", fmt.Sprintf(format, args...)+"\n")
}

func (s *State) forget(names []string, h Host) {
	for _, name := range names {
		if keyword := s.memory.forget(name); keyword != "" {
			printLine(h, ". removed %s %s", keyword, name)
		} else {
			const notFound = ". key %q not found in any definition, not removed\n"
			h.Print("stderr", fmt.Sprintf(notFound, name))
		}
	}
}

func (s *State) setVariable(args []string, h Host) error {
	if len(args) == 1 {
		args = strings.SplitN(args[0], "=", 2)
	}
	if len(args) != 2 {
		return fmt.Errorf("%%env takes a name and a value")
	}
	s.Env = append(s.Env, args[0]+"="+args[1])
	printLine(h, "Set: %s=%q", args[0], args[1])
	return nil
}

func (s *State) changeDir(args []string, h Host) error {
	if len(args) == 0 {
		printLine(h, "Current directory: %q", s.Dir)
		return nil
	}
	if len(args) > 1 {
		return fmt.Errorf("%%cd takes one folder")
	}
	dir, err := h.ChangeDir(args[0])
	if err != nil {
		return err
	}
	s.Dir = dir
	s.Env = append(s.Env, "GONB_DIR="+dir)
	printLine(h, "Changed directory to %q", dir)
	return nil
}
