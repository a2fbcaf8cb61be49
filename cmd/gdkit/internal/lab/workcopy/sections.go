package workcopy

import (
	_ "embed"
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
)

// A section is what stands under one heading of a notebook.
type section struct {
	Title  string `json:"title"`
	Digest string `json:"digest"`
}

// These stand for the parts that have no heading of their own.
const (
	opening   = "the opening"
	setUpCell = "the set-up cell"
)

var (
	heading = regexp.MustCompile(`^#{2,3} +(.*?)[ #]*$`)
	fence   = regexp.MustCompile("^ *(```|~~~)")
)

// sectionsOf is part of the record's format. It returns nil for a file that is not a notebook.
// Sections that share a title count as one.
func sectionsOf(content []byte) (sections []section) {
	var titles []string
	texts := map[string]string{}
	add := func(title, text string) {
		if _, seen := texts[title]; !seen {
			titles = append(titles, title)
		}
		texts[title] += text + "\n"
	}
	current := opening
	for _, c := range cellsOf(content) {
		source := strings.TrimSpace(string(c.Source))
		if source == "" {
			continue
		}
		if slices.Contains(c.Metadata.Tags, nbformat.SetUp) {
			add(setUpCell, source)
			continue
		}
		// The headings of a solution could give it away.
		hasHeadings := c.Type == "markdown" && !slices.Contains(c.Metadata.Tags, nbformat.Solution)
		inCode := false
		for line := range strings.SplitSeq(source, "\n") {
			if fence.MatchString(line) {
				inCode = !inCode
			}
			if found := heading.FindStringSubmatch(line); found != nil && hasHeadings && !inCode {
				current = found[1]
			}
			add(current, line)
		}
	}
	for _, title := range titles {
		sections = append(sections, section{title, hash([]byte(texts[title]))})
	}
	return sections
}

// The records of the first two releases have no sections. These are theirs, by each notebook's work
// digest.
//
//go:embed sections.json
var releasedSectionsFile []byte

var releasedSections = sync.OnceValue(func() (released map[string][]section) {
	if err := json.Unmarshal(releasedSectionsFile, &released); err != nil {
		panic(err) // it is embedded, so any test would meet this
	}
	return released
})

// sections returns nil if they are not known.
func (v version) sections() []section {
	if v.Sections != nil {
		return v.Sections
	}
	return releasedSections()[v.Work]
}

func hasTitle(sections []section, title string) bool {
	return slices.ContainsFunc(sections, func(s section) bool { return s.Title == title })
}

// compare returns the titles of the sections that differ.
func compare(before, after []section) (changed, added, removed []string) {
	for _, s := range after {
		if !hasTitle(before, s.Title) {
			added = append(added, s.Title)
		} else if !slices.Contains(before, s) {
			changed = append(changed, s.Title)
		}
	}
	for _, s := range before {
		if !hasTitle(after, s.Title) {
			removed = append(removed, s.Title)
		}
	}
	return changed, added, removed
}
