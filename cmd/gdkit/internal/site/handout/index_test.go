package handout

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
)

// withListing is a notebook with the given JSON as its metadata.gdkit.
func withListing(t *testing.T, name, listing string, cells ...string) *nbformat.Notebook {
	n := notebook(t, cells...)
	n = withReplacements(t, n, `"kernelspec":`, `"gdkit":`+listing+`,"kernelspec":`)
	n.Path = filepath.Join(filepath.Dir(n.Path), name+".ipynb")
	return n
}

func TestTheIndexGroupsTheNotebooks(t *testing.T) {
	set := setOf(
		withListing(t, "plain", `null`, "md:# Plain\n\nOne sentence. Another."),
		withListing(t, "a #1", `{"part": "<Basics>", "summary": "Is x<y?"}`, "md:# A\n\nUnused."),
		withListing(t, "b", `{"part": "Advanced", "needs": ["a #1", "<absent>", "c.ipynb"]}`,
			"md:# B"),
		withListing(t, "c", `{"part": "<Basics>"}`, "md:# C"),
	)
	set.Extras = []Extra{{File: "play.html", Title: "Play"}}
	index := fileOf(t, set, IndexFile)
	checkInOrder(t, index,
		`href="./play.html"`, "<h2>&lt;Basics&gt;", ">A</a>", "Is x&lt;y?", ">C</a>",
		"<h2>Advanced", ">B</a>",
		`Needs <a href="./a%20%231.html">A</a>, &lt;absent&gt;, <a href="./c.html">C</a>`,
		"<h2>Other notebooks", ">Plain</a>", "<p>One sentence.</p>")
	if containsAny(index, "Unused", "<img") || strings.Count(index, "<h2>") != 3 {
		t.Error("a second summary, an empty picture or a part too many got in")
	}
}

func TestAMalformedListingIsPassedOver(t *testing.T) {
	for _, listing := range []string{
		`7`,
		`"words"`,
		`[]`,
		`{"part": 1, "summary": {}, "needs": "a"}`,
		`{"part": " ", "needs": [1, null, [], ""]}`,
	} {
		n := withListing(t, "a", listing, "md:# A\n\nA sentence.")
		index := fileOf(t, setOf(n), IndexFile)
		if !strings.Contains(index, "<p>A sentence.</p>") || containsAny(index, "<h2>", "Needs") {
			t.Errorf("%s gave %s", listing, index[strings.Index(index, "<main>"):])
		}
	}
}

func TestWhichFigureIsThePicture(t *testing.T) {
	// A cell shows two figures, the first of which holds its source. One with no source shows none.
	for want, cells := range map[string][]string{
		"first":  {"", "first", "second"},
		"chosen": {"first", "[picture]chosen", "[picture]later"},
		"next":   {"[solution]secret", "[picture]", "next"},
	} {
		n := notebook(t, cells...)
		for _, cell := range n.Cells {
			if cell.Source != "" {
				first := `<img src="data:image/svg+xml;base64,` + string(cell.Source) + `">`
				setHTMLOutput(cell, `<p>Words</p>`+first+`<img src="data:image/png;base64,other">`)
			}
		}
		index := fileOf(t, Set{Notebooks: []*nbformat.Notebook{n}, Solutions: true}, IndexFile)
		checkInOrder(t, index, `src="data:image/svg`, `xml;base64,`+want+`"`)
	}
}
