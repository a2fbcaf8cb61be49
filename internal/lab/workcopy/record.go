package workcopy

import (
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gdkit-go/gdkit/internal/output/safefile"
)

const (
	recordName    = ".gdkit-course.json"
	recordVersion = 1
)

// The first release made copies with no record. This is the one that they would have had.
//
//go:embed unrecorded.json
var unrecorded []byte

// A record says which version of each of the course's files the copy was last given.
type record struct {
	Version int               `json:"version"`
	Files   map[string]digest `json:"files"`
}

func readRecord(dir string) (r record, err error) {
	path := filepath.Join(dir, recordName)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		data = unrecorded
	} else if err != nil {
		return r, err
	}
	if err := json.Unmarshal(data, &r); err != nil || r.Version != recordVersion || r.Files == nil {
		return r, fmt.Errorf("%s is damaged, or from a later gdkit; delete it to go on, which loses none of your work", path)
	}
	return r, nil
}

func (r record) write(dir string) error {
	return safefile.WriteJSON(filepath.Join(dir, recordName), r, " ")
}
