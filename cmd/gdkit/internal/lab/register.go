package lab

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/lab/extension"
)

// fallbackName is the kernel's name for a user who has a kernel called gonb already.
const fallbackName = "gdkit"

// Register adds the kernel to the user's own Jupyter, where VS Code looks too. It replaces no
// kernel but its own.
func (l Lab) Register() error {
	data, config, err := userJupyterDirs()
	if err != nil {
		return err
	}
	path := kernelFile(data, kernelName)
	title := "Go (gonb)"
	if isForeignKernel(path) {
		path = kernelFile(data, fallbackName)
		title = "Go (gdkit)"
		if isForeignKernel(path) {
			return fmt.Errorf(`you have kernels called both %s and %s; `+
				`remove one with "jupyter kernelspec remove", and run this again`,
				kernelName, fallbackName)
		}
		fmt.Fprintf(l.Out, "Your own %s kernel is left as it is. "+
			"Notebooks open with that one, so change their kernel to use gdkit.\n", kernelName)
	}
	err = errors.Join(
		writeJSON(path, l.kernelSpec(title)),
		writeJSON(labDefaults(config), completionSettings),
		link(extension.Folder(data), extension.Folder(l.jupyterDir())))
	if err != nil {
		return err
	}
	for _, written := range []string{path, labDefaults(config), extension.Folder(data)} {
		fmt.Fprintln(l.Out, "Wrote", written)
	}
	fmt.Fprintf(l.Out, "Restart Jupyter or VS Code, and choose the kernel %q. "+
		"\"gdkit lab --unregister\" undoes this.\n", title)
	return nil
}

// link makes a symbolic link, in place of an earlier one.
func link(path, target string) error {
	if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.Symlink(target, path))
}

// Unregister removes what Register wrote.
func (l Lab) Unregister() error {
	data, config, err := userJupyterDirs()
	if err != nil {
		return err
	}
	written := []string{labDefaults(config), extension.Folder(data)}
	for _, name := range []string{kernelName, fallbackName} {
		if path := kernelFile(data, name); !isForeignKernel(path) {
			written = append(written, path)
		}
	}
	removed := false
	for _, path := range written {
		err := os.Remove(path)
		if errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err != nil {
			return err
		}
		_ = os.Remove(filepath.Dir(path)) // it stays if anything else is in it
		fmt.Fprintln(l.Out, "Removed", path)
		removed = true
	}
	if !removed {
		fmt.Fprintln(l.Out, "gdkit is not registered with your Jupyter.")
	}
	return nil
}

// isForeignKernel reports whether something that gdkit did not write is at path.
func isForeignKernel(path string) bool {
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return false
	}
	var spec struct{ Metadata struct{ Gdkit bool } }
	err = json.Unmarshal(data, &spec)
	return err != nil || !spec.Metadata.Gdkit
}

// userJupyterDirs returns the folders that "jupyter --data-dir" and "jupyter --config-dir" would
// print. It does not run them, since a user of VS Code may have no jupyter command.
func userJupyterDirs() (data, config string, err error) {
	home, err := os.UserHomeDir()
	dataHome := cmp.Or(os.Getenv("XDG_DATA_HOME"), filepath.Join(home, ".local", "share"))
	data = filepath.Join(dataHome, "jupyter")
	if runtime.GOOS == "darwin" {
		data = filepath.Join(home, "Library", "Jupyter")
	}
	data = cmp.Or(os.Getenv("JUPYTER_DATA_DIR"), data)
	config = cmp.Or(os.Getenv("JUPYTER_CONFIG_DIR"), filepath.Join(home, ".jupyter"))
	return data, config, err
}
