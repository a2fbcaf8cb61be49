package source

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/mod/modfile"
)

// Provide lets the module in dir import the gdkit in the folder gdkit, and gdkit's
// own dependencies at the versions that it was tested with.
func Provide(dir, gdkit string) error {
	target, err := readModule(dir)
	if err != nil {
		return err
	}
	library, err := readModule(gdkit)
	if err != nil {
		return err
	}
	if !replaces(target, Module) {
		if err := target.AddReplace(Module, "", gdkit, ""); err != nil {
			return err
		}
	}
	library.AddNewRequire(Module, "v0.0.0", false)
	for _, need := range library.Require {
		if !requires(target, need.Mod.Path) {
			target.AddNewRequire(need.Mod.Path, need.Mod.Version, true)
		}
	}
	goMod, formatErr := target.Format()
	librarySums, sumErr := os.ReadFile(filepath.Join(gdkit, "go.sum"))
	targetSums, err := os.ReadFile(filepath.Join(dir, "go.sum"))
	if errors.Is(err, fs.ErrNotExist) {
		err = nil
	}
	if err := errors.Join(err, formatErr, sumErr); err != nil {
		return err
	}
	return errors.Join(
		os.WriteFile(filepath.Join(dir, "go.mod"), goMod, 0o644),
		os.WriteFile(filepath.Join(dir, "go.sum"), append(targetSums, librarySums...), 0o644))
}

func replaces(goMod *modfile.File, module string) bool {
	return slices.ContainsFunc(goMod.Replace, func(r *modfile.Replace) bool {
		return r.Old.Path == module
	})
}

func requires(goMod *modfile.File, module string) bool {
	return slices.ContainsFunc(goMod.Require, func(r *modfile.Require) bool {
		return r.Mod.Path == module
	})
}

func readModule(dir string) (*modfile.File, error) {
	data, err := os.ReadFile(filepath.Join(dir, "go.mod"))
	if err != nil {
		return nil, err
	}
	return modfile.Parse("go.mod", data, nil)
}
