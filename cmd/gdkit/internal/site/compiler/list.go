package compiler

import (
	"context"
	"encoding/json"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/gotool"
)

// listedPackage is what "go list" says of a package.
type listedPackage struct {
	ImportPath, Name, Dir  string
	Export                 string // the path of its archive
	BuildID                string // identifies the content of the archive
	GoFiles, Imports, Deps []string
	Module                 *struct{ Path, Version, Dir string }
	Error                  *struct{ Err string }
}

// list compiles packages for the browser, and returns them with all that they import, by path.
func list(
	ctx context.Context, dir string, env []string, args ...string,
) (map[string]listedPackage, error) {
	const fields = "ImportPath,Name,Dir,Export,BuildID,GoFiles,Imports,Deps,Module,Error"
	command := []string{"list", "-export", "-deps", "-json=" + fields}
	command = slices.Concat(command, gotool.BrowserFlags, args)
	output, err := gotool.Run(ctx, dir, gotool.ForBrowser(env), command...)
	if err != nil {
		return nil, err
	}
	all := map[string]listedPackage{}
	decoder := json.NewDecoder(strings.NewReader(output))
	for decoder.More() {
		var p listedPackage
		if err := decoder.Decode(&p); err != nil {
			return nil, err
		}
		all[p.ImportPath] = p
	}
	return all, nil
}
