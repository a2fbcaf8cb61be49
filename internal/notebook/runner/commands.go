package runner

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/internal/notebook/cells"
)

const supported = "%%, %main, %exec, %args, %env, %cd, %goflags, %autoget, %noautoget, %rm, %reset, ! and !*"

// obey carries out a special line, and prints what GoNB prints for it.
func (s *session) obey(ctx context.Context, cell int, c cells.Command) error {
	switch c.Name {
	case "!":
		return s.shell(ctx, cell, s.dir, c.Args[0])
	case "!*":
		return s.shell(ctx, cell, s.module(), c.Args[0])
	case "%autoget", "%noautoget":
		s.noAutoGet = c.Name == "%noautoget"
	case "%goflags":
		if len(c.Args) > 0 {
			s.goFlags = slices.DeleteFunc(c.Args, func(flag string) bool { return flag == "" })
		}
		s.print(cell, "%%goflags=%q\n", s.goFlags)
	case "%env":
		return s.setVariable(cell, c.Args)
	case "%cd":
		return s.changeDir(cell, c.Args)
	case "%rm", "%remove":
		s.forget(cell, c.Args)
	case "%reset":
		if len(c.Args) == 0 {
			s.memory = cells.Memory{}
			s.print(cell, "* State reset: all memorized declarations discarded.\n")
		} else if !slices.Equal(c.Args, []string{"go.mod"}) {
			return errors.New("%reset takes nothing, or go.mod")
		}
		return s.newModule(ctx)
	default:
		return fmt.Errorf("gdkit does not support the special command %s; it supports %s. Tag the cell \"live\" to have it skipped", c.Name, supported)
	}
	return nil
}

func (s *session) shell(ctx context.Context, cell int, dir, script string) error {
	stderr, err := s.execute(ctx, cell, dir, "bash", "-c", script)
	if err != nil {
		return fmt.Errorf("the shell line failed: %w\n%s", err, excerpt(stderr))
	}
	return nil
}

func (s *session) forget(cell int, names []string) {
	for _, name := range names {
		if keyword := s.memory.Forget(name); keyword != "" {
			s.print(cell, ". removed %s %s\n", keyword, name)
		} else {
			s.stream(cell, "stderr", fmt.Sprintf(". key %q not found in any definition, not removed\n", name))
		}
	}
}

func (s *session) setVariable(cell int, args []string) error {
	if len(args) == 1 {
		args = strings.SplitN(args[0], "=", 2)
	}
	if len(args) != 2 {
		return fmt.Errorf("%%env takes a name and a value")
	}
	s.env = append(s.env, args[0]+"="+args[1])
	s.print(cell, "Set: %s=%q\n", args[0], args[1])
	return nil
}

func (s *session) changeDir(cell int, args []string) error {
	if len(args) == 0 {
		s.print(cell, "Current directory: %q\n", s.dir)
		return nil
	}
	if len(args) > 1 {
		return fmt.Errorf("%%cd takes one folder")
	}
	dir := args[0]
	if home, err := os.UserHomeDir(); err == nil && (dir == "~" || strings.HasPrefix(dir, "~/")) {
		dir = home + dir[1:]
	} else if !filepath.IsAbs(dir) {
		dir = filepath.Join(s.dir, dir)
	}
	if info, err := os.Stat(dir); err != nil || !info.IsDir() {
		return fmt.Errorf("%q is not a folder", dir)
	}
	if target, err := filepath.EvalSymlinks(dir); err == nil {
		dir = target
	}
	s.dir, s.env = dir, append(s.env, "GONB_DIR="+dir)
	s.print(cell, "Changed directory to %q\n", dir)
	return nil
}
