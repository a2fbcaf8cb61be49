// Package nbformat reads and writes Jupyter notebooks of format 4. What gdkit
// does not know of is written back as it was read.
package nbformat

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/internal/output/safefile"
)

const byteOrderMark = "\ufeff"

// A Notebook is a file of cells.
type Notebook struct {
	Path     string
	Cells    []*Cell
	raw      map[string]any
	original []byte
}

// Name returns the file's name without its folder and extension.
func (n *Notebook) Name() string {
	return strings.TrimSuffix(filepath.Base(n.Path), filepath.Ext(n.Path))
}

// Beside returns where a file is, given its path from the notebook's folder.
func (n *Notebook) Beside(file string) string { return filepath.Join(filepath.Dir(n.Path), file) }

// Read loads a notebook. Each solution in it is Markdown, whatever the file has.
func Read(path string) (*Notebook, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return Parse(path, data)
}

// Parse is [Read] for a file whose content is at hand.
func Parse(path string, data []byte) (*Notebook, error) {
	n := &Notebook{Path: path, original: data}
	if err := n.decode(bytes.TrimPrefix(data, []byte(byteOrderMark))); err != nil {
		return nil, fmt.Errorf("%s is not a notebook that gdkit can read: %w", path, err)
	}
	return n, nil
}

// IsNotebook reports whether a file's content is a notebook, of any version or language.
func IsNotebook(content []byte) bool {
	var known struct {
		Version int `json:"nbformat"`
	}
	err := json.Unmarshal(bytes.TrimPrefix(content, []byte(byteOrderMark)), &known)
	return err == nil && known.Version > 0
}

func (n *Notebook) decode(data []byte) error {
	var known struct {
		Version  int `json:"nbformat"`
		Cells    []*Cell
		Metadata struct{ Kernelspec struct{ Language string } }
	}
	if err := json.Unmarshal(data, &known); err != nil {
		return err
	}
	language := known.Metadata.Kernelspec.Language
	switch {
	case known.Version != 4:
		return fmt.Errorf("its nbformat is %d, not 4", known.Version)
	case language != "" && !strings.EqualFold(language, "go"):
		return fmt.Errorf("its language is %q, not Go", language)
	}
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber() // a float64 would round a long number in the metadata
	if err := decoder.Decode(&n.raw); err != nil {
		return err
	}
	rawCells, ok := n.raw["cells"].([]any)
	if !ok || len(rawCells) != len(known.Cells) || slices.Contains(known.Cells, nil) {
		return errors.New("it has no proper list of cells")
	}
	for i, cell := range known.Cells {
		cell.Number = i + 1
		cell.raw, _ = rawCells[i].(map[string]any)
	}
	n.Cells = known.Cells
	n.convertSolutions()
	return nil
}

// Save stores the fresh outputs in the notebook's file, unless someone has changed the file
// meanwhile.
func (n *Notebook) Save() error {
	if now, err := os.ReadFile(n.Path); err != nil || !bytes.Equal(now, n.original) {
		return fmt.Errorf("%s changed while it was running, so its outputs were not stored", n.Path)
	}
	stored := lookUp[[]any](n.raw, "cells")
	for i, cell := range n.Cells {
		if raw, ok := stored[i].(map[string]any); ok && cell.count > 0 {
			raw["outputs"] = append([]Output{}, cell.Outputs...)
			raw["execution_count"] = cell.count
		}
	}
	file, err := encode(n.raw)
	if err != nil {
		return err
	}
	return safefile.Write(n.Path, file)
}

// Encode returns the file of a notebook like this one that has only the given cells, laid out as
// Jupyter does it.
func (n *Notebook) Encode(cells []*Cell) ([]byte, error) {
	whole := maps.Clone(n.raw)
	list := []any{}
	for _, cell := range cells {
		list = append(list, cell.raw)
	}
	whole["cells"] = list
	return encode(whole)
}

func encode(whole map[string]any) ([]byte, error) {
	var file bytes.Buffer
	encoder := json.NewEncoder(&file)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	err := encoder.Encode(whole)
	return file.Bytes(), err
}

// Bare returns the JSON of a notebook like this one that has only the given cells, and no outputs.
func (n *Notebook) Bare(cells []*Cell) ([]byte, error) {
	bare := maps.Clone(n.raw)
	list := []any{}
	for _, cell := range cells {
		list = append(list, cell.WithoutOutputs().raw)
	}
	bare["cells"] = list
	return json.Marshal(bare)
}
