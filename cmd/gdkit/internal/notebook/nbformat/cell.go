package nbformat

import (
	"maps"
	"slices"
	"strings"
)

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
	Public   = "public"   // it is for students, although it looks like a solution
	Picture  = "picture"  // its first figure stands for the notebook in the index of the handouts
	SetUp    = "setup"    // folded in a handout, since its reader does not need it
)

// Tagged reports whether the cell has the tag.
func (c *Cell) Tagged(tag string) bool { return slices.Contains(c.Metadata.Tags, tag) }

// hasBookTag reports whether the cell has one of these tags of Jupyter Book's, which may also be
// written as in "remove_cell".
func (c *Cell) hasBookTag(tags ...string) bool {
	hyphens := strings.NewReplacer("_", "-", " ", "-")
	return slices.ContainsFunc(c.Metadata.Tags, func(tag string) bool {
		normalised := hyphens.Replace(strings.ToLower(strings.TrimSpace(tag)))
		return slices.Contains(tags, normalised)
	})
}

// Removed reports whether nothing of the cell is to be published.
func (c *Cell) Removed() bool {
	return c.SourceRemoved() && (c.OutputsRemoved() || c.Type != "code")
}

// SourceRemoved reports whether the cell's source is not to be published.
func (c *Cell) SourceRemoved() bool { return c.hasBookTag("remove-cell", "remove-input") }

// OutputsRemoved reports whether the cell's outputs are not to be published.
func (c *Cell) OutputsRemoved() bool { return c.hasBookTag("remove-cell", "remove-output") }

// Hidden reports whether the cell's source is collapsed.
func (c *Cell) Hidden() bool {
	return c.Flag("jupyter", "source_hidden") || c.hasBookTag("hide-cell", "hide-input")
}

// OutputsHidden reports whether the cell's outputs are collapsed.
func (c *Cell) OutputsHidden() bool {
	return c.Flag("jupyter", "outputs_hidden") || c.Flag("collapsed") ||
		c.hasBookTag("hide-cell", "hide-output")
}

// SectionHidden reports whether the cells under this one's heading are collapsed.
func (c *Cell) SectionHidden() bool {
	return c.Flag("jp-MarkdownHeadingCollapsed") || c.Flag("heading_collapsed")
}

// Flag reports whether the cell's metadata has true at a path of keys.
func (c *Cell) Flag(path ...string) bool { return lookUp[bool](c.raw["metadata"], path...) }

// Runs reports whether the cell is executed in a run without Jupyter.
func (c *Cell) Runs() bool { return c.Type == "code" && !c.Tagged(Live) }

// SetOutputs stores the result of a run. The count is from 1.
func (c *Cell) SetOutputs(count int, outputs []Output) {
	c.count = count
	c.Outputs = outputs
}

// Skip notes that a run passed over the cell. It has no fresh outputs, and its file keeps those
// that it had.
func (c *Cell) Skip() { c.SetOutputs(0, nil) }

func (c *Cell) clone() *Cell {
	cell := *c
	cell.raw = maps.Clone(c.raw)
	return &cell
}

// WithSource returns a copy of the cell that has another source.
func (c *Cell) WithSource(source string) *Cell {
	cell := c.clone()
	cell.Source = Text(source)
	cell.raw["source"] = cell.Source
	return cell
}

// WithoutOutputs returns a copy of the cell as it would be if it had never run.
func (c *Cell) WithoutOutputs() *Cell {
	cell := c.clone()
	cell.Skip()
	if cell.Type == "code" {
		cell.raw["outputs"] = []Output{}
		cell.raw["execution_count"] = nil
	}
	return cell
}
