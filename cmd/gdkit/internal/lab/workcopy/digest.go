package workcopy

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
)

// A digest identifies the content of a file.
type digest struct {
	File string `json:"file"` // the hash of the whole file
	// Work is the hash of only what a person writes, since Jupyter rewrites a notebook that is
	// only opened or run.
	Work string `json:"work"`
}

type cell struct {
	Type     string `json:"cell_type"`
	Source   nbformat.Text
	Metadata struct{ Tags []string }
}

// cellsOf returns nil for a file that is not a notebook.
func cellsOf(content []byte) []cell {
	var notebook struct{ Cells []cell }
	if err := json.Unmarshal(content, &notebook); err != nil {
		return nil
	}
	return notebook.Cells
}

func hash(data []byte) string { return fmt.Sprintf("%.8x", sha256.Sum256(data)) }

// digestOf is part of the record's format: to change it takes a new version.
func digestOf(content []byte) digest {
	cells := cellsOf(content)
	if cells == nil {
		return digest{hash(content), hash(content)}
	}
	var work []byte
	for _, c := range cells {
		// Shift+Enter in the last cell adds an empty one, which does not count.
		if strings.TrimSpace(string(c.Source)) != "" {
			work = fmt.Appendf(work, "%q %q %q\n", c.Type, c.Metadata.Tags, c.Source)
		}
	}
	return digest{hash(content), hash(work)}
}

func tagsOf(content []byte) (tags []string) {
	for _, c := range cellsOf(content) {
		tags = append(tags, c.Metadata.Tags...)
	}
	return tags
}

// lacksSolutions reports a notebook that has exercises, and no solution to any of them.
func lacksSolutions(content []byte) bool {
	tags := tagsOf(content)
	return slices.Contains(tags, nbformat.Exercise) && !slices.Contains(tags, nbformat.Solution)
}
