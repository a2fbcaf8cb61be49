package compiler

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/gdkit-go/gdkit/internal/notebook/cells"
	"github.com/gdkit-go/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/internal/site/editor"
)

// addData adds each file that a string in the page's cells names by its path from the notebook, and returns
// their parts by name. No other file is taken, and each is announced, since the folder is for handing out.
func (f *folder) addData(n *nbformat.Notebook, solutions bool, announce io.Writer) map[string]string {
	parts := map[string]string{}
	for _, name := range cells.NamedFiles(n, editor.HandedOut(n, solutions)) {
		if content, err := os.ReadFile(filepath.Join(filepath.Dir(n.Path), name)); err == nil { // a cell may only mention a file that cannot be read
			fmt.Fprintf(announce, "      with %s, which %s names\n", name, n.Name())
			parts[name] = f.addBytes(content)
		}
	}
	return parts
}
