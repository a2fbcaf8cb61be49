package compiler

import (
	"context"
	"encoding/json"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/gotool"
)

// listed is what "go list" says of a package.
type listed struct {
	ImportPath, Name, Dir  string
	Export, BuildID        string // its archive, and what tells that from any other
	GoFiles, Imports, Deps []string
	Module                 *struct{ Path, Version, Dir string }
	Error                  *struct{ Err string }
}

// list compiles packages for the browser, and returns them with all that they import, by path.
func list(ctx context.Context, dir string, env []string, args ...string) (map[string]listed, error) {
	command := []string{"list", "-export", "-deps", "-json=ImportPath,Name,Dir,Export,BuildID,GoFiles,Imports,Deps,Module,Error"}
	output, err := gotool.Run(ctx, dir, gotool.ForBrowser(env), slices.Concat(command, gotool.BrowserFlags, args)...)
	all := map[string]listed{}
	for decoder := json.NewDecoder(strings.NewReader(output)); err == nil && decoder.More(); {
		var p listed
		err = decoder.Decode(&p)
		all[p.ImportPath] = p
	}
	return all, err
}
