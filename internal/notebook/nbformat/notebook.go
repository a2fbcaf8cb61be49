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

// A Notebook is a file of cells.
type Notebook struct {
	Path     string
	Cells    []*Cell
	raw      map[string]any
	original []byte
}

// A Cell is Markdown, code or raw text.
type Cell struct {
	Number      int    `json:"-"` // from 1, counting every cell
	Type        string `json:"cell_type"`
	Source      Text
	Metadata    struct{ Tags []string }
	Attachments map[string]Bundle
	Outputs     []Output

	count int // the execution count; 0 unless the cell has been run since it was read
	raw   map[string]any
}

// The tags that gdkit acts on.
const (
	Live     = "live"     // the cell needs a browser, so a headless run skips it
	Exercise = "exercise" // the starter of an exercise
	Solution = "solution" // folded in a handout, or left out of it
	Picture  = "picture"  // its first figure stands for the notebook in the index of the handouts
	SetUp    = "setup"    // folded in a handout, since its reader does not need it
)

// Tagged reports whether the cell has the tag.
func (c *Cell) Tagged(tag string) bool { return slices.Contains(c.Metadata.Tags, tag) }

// Hidden reports whether Jupyter collapses the cell's source.
func (c *Cell) Hidden() bool { return lookUp[bool](c.raw, "metadata", "jupyter", "source_hidden") }

// Runs reports whether a run without Jupyter takes the cell.
func (c *Cell) Runs() bool { return c.Type == "code" && !c.Tagged(Live) }

// SetOutputs stores the result of a run. The count is from 1.
func (c *Cell) SetOutputs(count int, outputs []Output) { c.count, c.Outputs = count, outputs }

// Skip notes that a run passed over the cell. It has no fresh outputs, and its file keeps those that it had.
func (c *Cell) Skip() { c.count, c.Outputs = 0, nil }

// Name returns the file's name without its folder and extension.
func (n *Notebook) Name() string {
	return strings.TrimSuffix(filepath.Base(n.Path), filepath.Ext(n.Path))
}

// A Listing is what a notebook says of itself under metadata.gdkit, for the index of the handouts.
type Listing struct {
	Part, Summary string
	Needs         []string // names of notebooks
}

// Listing returns the notebook's listing. Whatever has the wrong type is taken to be absent.
func (n *Notebook) Listing() Listing {
	fields := lookUp[map[string]any](n.raw, "metadata", "gdkit")
	l := Listing{Part: strings.TrimSpace(lookUp[string](fields, "part")), Summary: strings.TrimSpace(lookUp[string](fields, "summary"))}
	for _, need := range lookUp[[]any](fields, "needs") {
		if name, _ := need.(string); name != "" {
			l.Needs = append(l.Needs, name)
		}
	}
	return l
}

// lookUp follows a path through JSON objects, and returns the zero T unless it finds a T.
func lookUp[T any](value any, path ...string) T {
	for _, key := range path {
		object, _ := value.(map[string]any)
		value = object[key]
	}
	found, _ := value.(T)
	return found
}

// Read loads a notebook.
func Read(path string) (*Notebook, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	n := &Notebook{Path: path, original: data}
	if err := n.decode(bytes.TrimPrefix(data, []byte("\ufeff"))); err != nil {
		return nil, fmt.Errorf("%s is not a notebook that gdkit can read: %w", path, err)
	}
	return n, nil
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
	switch language := known.Metadata.Kernelspec.Language; {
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
	return nil
}

// Save stores the fresh outputs in the notebook's file, unless someone has changed the file meanwhile.
func (n *Notebook) Save() error {
	if now, err := os.ReadFile(n.Path); err != nil || !bytes.Equal(now, n.original) {
		return fmt.Errorf("%s changed while it was running, so its outputs were not stored", n.Path)
	}
	for _, cell := range n.Cells {
		if cell.count > 0 {
			cell.raw["outputs"], cell.raw["execution_count"] = append([]Output{}, cell.Outputs...), cell.count
		}
	}
	file, err := n.Encode(n.Cells)
	if err != nil {
		return err
	}
	return safefile.Write(n.Path, file)
}

// Encode returns the file of a notebook like this one that has only the given cells, laid out as Jupyter does it.
func (n *Notebook) Encode(cells []*Cell) ([]byte, error) {
	whole, list := maps.Clone(n.raw), []any{}
	for _, cell := range cells {
		list = append(list, cell.raw)
	}
	whole["cells"] = list
	var file bytes.Buffer
	encoder := json.NewEncoder(&file)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	err := encoder.Encode(whole)
	return file.Bytes(), err
}

// AsMarkdown returns a Markdown cell with this source, and with the cell's id, metadata and attachments.
func (c *Cell) AsMarkdown(source string) *Cell {
	cell := &Cell{Number: c.Number, Type: "markdown", Source: Text(source), Metadata: c.Metadata, Attachments: c.Attachments, raw: maps.Clone(c.raw)}
	cell.raw["cell_type"], cell.raw["source"] = cell.Type, cell.Source
	delete(cell.raw, "outputs")
	delete(cell.raw, "execution_count")
	return cell
}

// Bare returns the JSON of a notebook like this one that has only the given cells, and no outputs.
func (n *Notebook) Bare(cells []*Cell) ([]byte, error) {
	bare, list := maps.Clone(n.raw), []any{}
	for _, cell := range cells {
		raw := maps.Clone(cell.raw)
		if list = append(list, raw); cell.Type == "code" {
			raw["outputs"], raw["execution_count"] = []Output{}, nil
		}
	}
	bare["cells"] = list
	return json.Marshal(bare)
}

// A Fault is something wrong at a place in a notebook.
type Fault struct {
	Path       string
	Cell, Line int // from 1; Line is 0 if it is not known
	Problem    string
}

func (f *Fault) Error() string {
	if f.Line == 0 {
		return fmt.Sprintf("%s: cell %d: %s", f.Path, f.Cell, f.Problem)
	}
	return fmt.Sprintf("%s: cell %d, line %d: %s", f.Path, f.Cell, f.Line, f.Problem)
}

// Fault returns an error that names the notebook, the cell and the line, and quotes the line.
func (n *Notebook) Fault(cell, line int, problem string) *Fault {
	if cell >= 1 && cell <= len(n.Cells) {
		if lines := strings.Split(string(n.Cells[cell-1].Source), "\n"); line >= 1 && line <= len(lines) {
			first, rest, _ := strings.Cut(problem, "\n")
			problem = strings.TrimSpace(fmt.Sprintf("%s\n    %.200s\n%s", first, strings.TrimSpace(lines[line-1]), rest))
		}
	}
	return &Fault{n.Path, cell, line, problem}
}
