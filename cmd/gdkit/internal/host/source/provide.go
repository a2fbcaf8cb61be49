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
	theirs, err := readModule(dir)
	if err != nil {
		return err
	}
	ours, err := readModule(gdkit)
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(theirs.Replace, func(r *modfile.Replace) bool { return r.Old.Path == Module }) {
		if err := theirs.AddReplace(Module, "", gdkit, ""); err != nil {
			return err
		}
	}
	ours.AddNewRequire(Module, "v0.0.0", false)
	for _, need := range ours.Require {
		if !slices.ContainsFunc(theirs.Require, func(r *modfile.Require) bool { return r.Mod.Path == need.Mod.Path }) {
			theirs.AddNewRequire(need.Mod.Path, need.Mod.Version, true)
		}
	}
	goMod, formatErr := theirs.Format()
	ourSums, sumErr := os.ReadFile(filepath.Join(gdkit, "go.sum"))
	theirSums, err := os.ReadFile(filepath.Join(dir, "go.sum"))
	if errors.Is(err, fs.ErrNotExist) {
		err = nil
	}
	if err := errors.Join(err, formatErr, sumErr); err != nil {
		return err
	}
	return errors.Join(os.WriteFile(filepath.Join(dir, "go.mod"), goMod, 0o644), os.WriteFile(filepath.Join(dir, "go.sum"), append(theirSums, ourSums...), 0o644))
}

func readModule(dir string) (*modfile.File, error) {
	data, err := os.ReadFile(filepath.Join(dir, "go.mod"))
	if err != nil {
		return nil, err
	}
	return modfile.Parse("go.mod", data, nil)
}
