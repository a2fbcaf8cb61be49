package handout

import (
	"cmp"
	"encoding/base64"
	"errors"
	"fmt"
	"html"
	"maps"
	"mime"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/internal/notebook/nbformat"
)

// The sanitiser has written every tag in this plain form.
var (
	imageTag  = regexp.MustCompile(`<img[^>]*? src="([^"]*)"[^>]*>`)
	anchorTag = regexp.MustCompile(`<a href="([^"]*)"`)
)

// resolveLinks puts images into the page, and turns links to notebooks into links to their handouts.
func (r *prose) resolveLinks(body string) (resolved string, err error) {
	body = anchorTag.ReplaceAllStringFunc(body, func(anchor string) string {
		target, bad := url.Parse(html.UnescapeString(anchorTag.FindStringSubmatch(anchor)[1]))
		if bad != nil || target.IsAbs() {
			return anchor
		}
		name, isNotebook := strings.CutSuffix(path.Base(target.Path), ".ipynb")
		if !isNotebook || !r.neighbours[name] {
			return anchor
		}
		return `<a href="` + html.EscapeString((&url.URL{Path: name + ".html", Fragment: target.Fragment}).String()) + `"`
	})
	return imageTag.ReplaceAllStringFunc(body, func(image string) string {
		written := imageTag.FindStringSubmatch(image)[1]
		source := html.UnescapeString(written)
		if strings.HasPrefix(source, "http:") || strings.HasPrefix(source, "https:") || strings.HasPrefix(source, "//") {
			return `<a href="` + written + `">[an image on the web]</a>` // a handout asks the network for nothing
		}
		uri, bad := r.dataURI(source)
		if bad != nil {
			err = cmp.Or(err, r.fault(strings.Index(r.source, source), fmt.Sprintf("cannot include the image %s: %v", source, bad)))
		}
		return strings.Replace(image, ` src="`+written, r.editor.Share(uri)+` src="`+html.EscapeString(uri), 1)
	}), err
}

func (r *prose) dataURI(source string) (string, error) {
	if strings.HasPrefix(source, "data:") {
		return source, nil
	}
	source, err := url.PathUnescape(source)
	if err != nil {
		return "", err
	}
	if name, attached := strings.CutPrefix(source, "attachment:"); attached {
		if uri := imageIn(r.cell.Attachments[name]); uri != "" {
			return uri, nil
		}
		return "", errors.New("the cell has no such attachment")
	}
	kind := mime.TypeByExtension(filepath.Ext(source))
	if !strings.HasPrefix(kind, "image/") {
		return "", errors.New("its name is not that of an image file")
	}
	data, err := os.ReadFile(filepath.Join(filepath.Dir(r.notebook.Path), source))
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
