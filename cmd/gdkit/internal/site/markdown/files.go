package markdown

import (
	"mime"
	"net/url"
	"path/filepath"
	"strings"

	"golang.org/x/net/html/atom"
)

// FilePath returns the path of the file that a relative URL names.
func FilePath(ref string) string {
	if i := strings.IndexAny(ref, "?#"); i >= 0 {
		ref = ref[:i]
	}
	if decoded, err := url.PathUnescape(ref); err == nil {
		return decoded
	}
	return ref
}

// ImageType returns the MIME type of a file by its name, or "" if that is not an image's.
func ImageType(file string) string {
	if mimeType := mime.TypeByExtension(filepath.Ext(file)); strings.HasPrefix(mimeType, "image/") {
		return mimeType
	}
	return ""
}

// ImageFiles returns the paths of the Markdown's images. It does not check that the files exist.
func ImageFiles(source string) (files []string) {
	root, err := Render(source)
	if err != nil {
		return nil
	}
	for n := range Elements(root) {
		file := FilePath(strings.TrimSpace(Attr(n, "src")))
		if n.DataAtom == atom.Img && ImageType(file) != "" {
			files = append(files, file)
		}
	}
	return files
}
