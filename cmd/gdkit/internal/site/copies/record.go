package copies

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gdkit-go/gdkit/internal/output/safefile"
)

const (
	recordName    = ".gdkit-notebooks.json"
	recordVersion = 1
)

// A record says which files gdkit wrote for each notebook, so that it can remove them later.
type record struct {
	Version int `json:"version"`
	// For each notebook's name, the digests of its copy and its files, by path.
	Notebooks map[string]map[string]string `json:"notebooks"`
}

// IsHandedOut reports whether dir has the record of a folder of notebooks for students.
func IsHandedOut(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, recordName))
	return err == nil
}

func digest(content []byte) string { return fmt.Sprintf("%.8x", sha256.Sum256(content)) }

func readRecord(dir string) (r record, err error) {
	path := filepath.Join(dir, recordName)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return record{Version: recordVersion, Notebooks: map[string]map[string]string{}}, nil
	}
	if err != nil {
		return r, err
	}
	err = json.Unmarshal(data, &r)
	if err != nil || !r.valid() {
		return r, fmt.Errorf("%s is damaged, or from a later gdkit; "+
			"delete it to go on, and look for files that should no longer be there", path)
	}
	return r, nil
}

func (r record) valid() bool {
	for _, files := range r.Notebooks {
		for file := range files {
			if !filepath.IsLocal(file) {
				return false
			}
		}
	}
	return r.Version == recordVersion && r.Notebooks != nil
}

func (r record) lists(file string) bool {
	for _, files := range r.Notebooks {
		if _, listed := files[file]; listed {
			return true
		}
	}
	return false
}

// update gives every listed file that is being written its new digest. The file may also be
// listed under a notebook that is not being written.
func (r record) update(contents map[string][]byte) {
	for _, files := range r.Notebooks {
		for file := range files {
			if content, written := contents[file]; written {
				files[file] = digest(content)
			}
		}
	}
}

func (r record) write(dir string) error {
	return safefile.WriteJSON(filepath.Join(dir, recordName), r, " ")
}
