package lab

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"strings"
)

// A component is one thing to install. A marker file is written once it is complete, so that an
// interrupted set-up resumes at the component that it was installing.
type component struct {
	name, version string
	program       string // the file that it installs
	fromPath      bool   // the program is the user's own, and is used as it is
	isGoBinary    bool
	install       func(context.Context) error
}

func (l Lab) marker(c component) string { return filepath.Join(l.Dir, c.name+".installed") }

// isInstalled reports whether the component is installed, intact and of the right version.
func (l Lab) isInstalled(c component) bool {
	if _, err := os.Stat(c.program); err != nil {
		return false
	}
	if c.fromPath {
		return true
	}
	version, _ := os.ReadFile(l.marker(c))
	return string(version) == c.version && (!c.isGoBinary || isIntactGoBinary(c.program))
}

func (l Lab) missing(components ...component) (missing []component) {
	for _, c := range components {
		if !l.isInstalled(c) {
			missing = append(missing, c)
		}
	}
	return missing
}

func names(components []component) string {
	var all []string
	for _, c := range components {
		all = append(all, c.name+" "+c.version)
	}
	return strings.Join(all, ", ")
}

// install checks each component only after it has installed those before it, since installing
// JupyterLab removes JupyterHub.
func (l Lab) install(ctx context.Context, components ...component) error {
	for _, c := range components {
		if l.isInstalled(c) {
			continue
		}
		if err := errors.Join(os.RemoveAll(l.marker(c)), c.install(ctx)); err != nil {
			return err
		}
		if err := os.WriteFile(l.marker(c), []byte(c.version), 0o666); err != nil {
			return err
		}
	}
	return nil
}
