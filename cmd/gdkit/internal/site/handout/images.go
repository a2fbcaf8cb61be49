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

// includeImage puts an image's bytes into the page, since a handout asks the network for nothing.
func (p *page) includeImage(at *place, image *html.Node) {
	source := strings.TrimSpace(markdown.Attr(image, "src"))
	if lower := strings.ToLower(source); strings.HasPrefix(lower, "http:") || strings.HasPrefix(lower, "https:") || strings.HasPrefix(lower, "//") {
		at.warn(source, "the image "+shortened(source)+" is on the web, and becomes a link; attach it to have it on the page")
		replace(image, holding(markdown.Element("a", "href", source), text("["+cmp.Or(markdown.Attr(image, "alt"), "an image on the web")+"]")))
		return
	}
	uri, err := at.dataURI(source)
	if err != nil {
		at.fault(source, fmt.Sprintf("cannot include the image %s: %v", shortened(source), err))
		replace(image, marked("[image: "+source+"]"))
		return
	}
	markdown.SetAttr(image, "data-image", p.editor.Share(uri))
	markdown.SetAttr(image, "src", uri)
}

func shortened(address string) string { return fmt.Sprintf("%.200s", address) }

func (at *place) dataURI(source string) (string, error) {
	if source == "" || strings.HasPrefix(source, "data:") {
		return source, nil
	}
	if name, attached := strings.CutPrefix(source, "attachment:"); attached {
		decoded, _ := url.PathUnescape(name) // other editors store the name so
		if uri := cmp.Or(imageIn(at.cell.Attachments[name]), imageIn(at.cell.Attachments[decoded])); uri != "" {
			return uri, nil
		}
		return "", errors.New("the cell has no such attachment")
	}
	file := markdown.FilePath(source)
	kind := markdown.ImageType(file)
	if kind == "" {
		return "", errors.New("its name is not that of an image file")
	}
	data, err := os.ReadFile(at.notebook.Beside(file))
	return "data:" + kind + ";base64," + base64.StdEncoding.EncodeToString(data), err
}

// imageIn returns the bundle's image as a URI, or nothing.
func imageIn(bundle nbformat.Bundle) string {
	for _, kind := range slices.Sorted(maps.Keys(bundle)) {
		if content := string(bundle[kind]); strings.HasPrefix(kind, "image/") {
			if strings.Contains(content, "<") { // SVG is stored as text, and the rest in base64
				content = base64.StdEncoding.EncodeToString([]byte(content))
			}
			return "data:" + kind + ";base64," + strings.Join(strings.Fields(content), "")
		}
	}
	return ""
}
