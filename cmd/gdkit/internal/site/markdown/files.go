package markdown

import (
	"mime"
	"net/url"
	"path/filepath"
	"strings"

	"golang.org/x/net/html/atom"
)

// FileAt returns the file that a relative address names.
func FileAt(address string) string {
	if i := strings.IndexAny(address, "?#"); i >= 0 {
		address = address[:i]
	}
	if decoded, err := url.PathUnescape(address); err == nil {
		return decoded
	}
	return address
}

// ImageType returns the MIME type of a file by its name, or nothing if that is not an image's.
func ImageType(file string) string {
	if kind := mime.TypeByExtension(filepath.Ext(file)); strings.HasPrefix(kind, "image/") {
		return kind
	}
	return ""
}

// ImageFiles returns the files that the Markdown's images would be, if they are files.
func ImageFiles(source string) (files []string) {
	root, err := Render(source)
	if err != nil {
		return nil
	}
	for n := range Elements(root) {
		file := FileAt(strings.TrimSpace(Get(n, "src")))
		if n.DataAtom == atom.Img && ImageType(file) != "" {
			files = append(files, file)
		}
	}
	return files
}
