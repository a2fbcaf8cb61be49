package workcopy

import (
	"crypto/sha256"
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/gdkit-go/gdkit/internal/host/safefile"
	"github.com/gdkit-go/gdkit/internal/notebook/nbformat"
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

type digest struct {
	File string `json:"file"`
	Work string `json:"work"` // of what a person writes, since Jupyter rewrites a notebook that is only opened or run
}

// digestOf is part of the record's format: to change it takes a new version.
func digestOf(content []byte) digest {
	hash := func(data []byte) string { return fmt.Sprintf("%.8x", sha256.Sum256(data)) }
	var notebook struct {
		Cells []struct {
			Type     string `json:"cell_type"`
			Source   nbformat.Text
			Metadata struct{ Tags []string }
		}
	}
	if json.Unmarshal(content, &notebook) != nil || notebook.Cells == nil {
		return digest{hash(content), hash(content)}
	}
	var work []byte
	for _, cell := range notebook.Cells {
		if strings.TrimSpace(string(cell.Source)) != "" { // Shift+Enter in the last cell adds an empty one
			work = fmt.Appendf(work, "%q %q %q\n", cell.Type, cell.Metadata.Tags, cell.Source)
		}
	}
	return digest{hash(content), hash(work)}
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
	data, err := json.MarshalIndent(r, "", " ")
	if err != nil {
		return err
	}
	return safefile.Write(filepath.Join(dir, recordName), append(data, '\n'))
}
