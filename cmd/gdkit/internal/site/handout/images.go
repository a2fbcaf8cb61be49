package handout

import (
	"cmp"
	"encoding/base64"
	"errors"
	"fmt"
	"maps"
	"net/url"
	"os"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/markdown"
)

// inlineImage puts an image's bytes into the page, since a handout makes no network request.
func (p *page) inlineImage(r *cellReporter, image *html.Node) {
	source := strings.TrimSpace(markdown.Attr(image, "src"))
	if isRemote(source) {
		r.warn(source, "the image "+truncateURL(source)+
			" is on the web, and becomes a link; attach it to have it on the page")
		label := cmp.Or(markdown.Attr(image, "alt"), "an image on the web")
		anchor := markdown.Element("a", "href", source)
		anchor.AppendChild(textNode("[" + label + "]"))
		replaceNode(image, anchor)
		return
	}
	uri, err := dataURI(r.notebook, r.cell, source)
	if err != nil {
		r.fault(source, fmt.Sprintf("cannot include the image %s: %v", truncateURL(source), err))
		replaceNode(image, errorNode("[image: "+source+"]"))
		return
	}
	markdown.SetAttr(image, "data-image", p.editor.Share(uri))
	markdown.SetAttr(image, "src", uri)
}

func isRemote(source string) bool {
	lower := strings.ToLower(source)
	return strings.HasPrefix(lower, "http:") ||
		strings.HasPrefix(lower, "https:") ||
		strings.HasPrefix(lower, "//")
}

func truncateURL(source string) string { return fmt.Sprintf("%.200s", source) }

// dataURI reads an image from the cell's attachments, or from a file beside the notebook.
func dataURI(n *nbformat.Notebook, cell *nbformat.Cell, source string) (string, error) {
	if source == "" || strings.HasPrefix(source, "data:") {
		return source, nil
	}
	if name, attached := strings.CutPrefix(source, "attachment:"); attached {
		decoded, _ := url.PathUnescape(name) // other editors store the name so
		uri := cmp.Or(imageURI(cell.Attachments[name]), imageURI(cell.Attachments[decoded]))
		if uri == "" {
			return "", errors.New("the cell has no such attachment")
		}
		return uri, nil
	}
	file := markdown.FilePath(source)
	mimeType := markdown.ImageType(file)
	if mimeType == "" {
		return "", errors.New("its name is not that of an image file")
	}
	data, err := os.ReadFile(n.Beside(file))
	return "data:" + mimeType + ";base64," + base64.StdEncoding.EncodeToString(data), err
}

// imageURI returns the image in a MIME bundle as a data URI, or "".
func imageURI(bundle nbformat.Bundle) string {
	for _, mimeType := range slices.Sorted(maps.Keys(bundle)) {
		if !strings.HasPrefix(mimeType, "image/") {
			continue
		}
		content := string(bundle[mimeType])
		if strings.Contains(content, "<") { // SVG is stored as text, and the rest in base64
			content = base64.StdEncoding.EncodeToString([]byte(content))
		}
		return "data:" + mimeType + ";base64," + strings.Join(strings.Fields(content), "")
	}
	return ""
}
