package markdown

import (
	"net/url"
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

// ImageFiles returns the files that the Markdown's images would be, if they are files.
func ImageFiles(source string) (files []string) {
	root, err := Render(source)
	if err != nil {
		return nil
	}
	for n := range Elements(root) {
		if n.DataAtom == atom.Img {
			files = append(files, FileAt(strings.TrimSpace(Get(n, "src"))))
		}
	}
	return files
}
