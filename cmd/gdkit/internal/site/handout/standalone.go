package handout

import (
	"slices"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/editor"
)

// Export returns a page to be read by itself, with the notebook's stored outputs and its solutions
// folded. Unless they are trusted, the outputs lose their scripts. A bad formula or image is marked
// in its place, and is among the warnings.
func Export(n *nbformat.Notebook, trusted bool) (content []byte, warnings Faults, err error) {
	p := &page{Standalone: true, notebook: n, untrusted: !trusted, editor: editor.New(n, "")}
	if err := p.render(true); err != nil {
		return nil, nil, err
	}
	content, err = executeTemplate("page.html", p)
	return content, slices.Concat(p.report.Faults, p.report.Warnings), err
}

// Alone returns the page, to be served with no handouts beside it.
func (e Extra) Alone() ([]byte, error) {
	p := &page{Standalone: true, outline: outline{Title: e.Title}, Body: e.Body}
	return executeTemplate("page.html", p)
}
