// Package safefile replaces a file in one step, so that a failure or an
// interruption leaves the earlier one whole.
package safefile

import (
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"time"
)

// WriteAll is [Write] that first makes the file's folder, and any above it.
func WriteAll(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return Write(path, data)
}

// WriteJSON is [WriteAll] for a value, as indented JSON that ends with a new line.
func WriteJSON(path string, value any, indent string) error {
	data, err := json.MarshalIndent(value, "", indent)
	if err != nil {
		return err
	}
	return WriteAll(path, append(data, '\n'))
}

// Write keeps the permissions of a file that exists, and writes through a link to one.
// A new file gets the permissions that the umask allows.
func Write(path string, data []byte) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	// os.CreateTemp would ignore the umask.
	name := filepath.Join(filepath.Dir(path), fmt.Sprint(DraftPrefix(), rand.Uint64()))
	draft, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	if earlier, statErr := os.Stat(path); statErr == nil {
		err = draft.Chmod(earlier.Mode().Perm())
	}
	if err == nil {
		_, err = draft.Write(data)
	}
	err = errors.Join(err, draft.Sync(), draft.Close())
	if err == nil {
		err = os.Rename(name, path)
	}
	if err != nil {
		return errors.Join(err, os.Remove(name))
	}
	return nil
}

// DraftPrefix begins the name under which this process writes a file, until the file is whole.
func DraftPrefix() string { return fmt.Sprintf(".gdkit-%d-", os.Getpid()) }

var draftName = regexp.MustCompile(`^\.gdkit-[\d-]+$`)

// RemoveOldDrafts deletes the drafts that a crash of the machine left in dir.
// A recent draft stays, since another process may be writing it.
func RemoveOldDrafts(dir string) {
	entries, _ := os.ReadDir(dir) // a folder that is not there has none
	for _, entry := range entries {
		info, err := entry.Info()
		if err == nil && draftName.MatchString(entry.Name()) && time.Since(info.ModTime()) > time.Minute {
			os.Remove(filepath.Join(dir, entry.Name()))
		}
	}
}
