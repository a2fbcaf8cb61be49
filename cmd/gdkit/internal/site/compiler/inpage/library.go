package inpage

import (
	"fmt"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/cells"
)

// GoNB is the module of gonbui, which talks to a kernel that a page does not have.
const GoNB = "github.com/janpfeifer/gonb"

// A Library is what a page can build with. A part is the name of a file in the compiler's folder.
type Library struct {
	Compiler, Linker string             // parts
	Packages         map[string]Package // by import path

	// Helpers holds the code of the Go files that the notebook put beside its cells, by name.
	Helpers       map[string]string
	HelperImports []string
}

// A Package is one that a cell may name.
type Package struct {
	Name    string
	Part    string   `json:",omitempty"` // its archive, unless it is not shipped
	Imports []string `json:",omitempty"`
	Exports []string `json:",omitempty"` // given only if another package has the same name
}

// Public reports whether the go command would let a cell import a package.
func Public(path string) bool {
	return !strings.Contains("/"+path+"/", "/internal/") && !strings.HasPrefix(path, "vendor/")
}

// archives returns the parts of those packages that are shipped, by import path.
func (l Library) archives(paths []string) map[string]string {
	found := map[string]string{}
	for _, path := range paths {
		if part := l.Packages[path].Part; part != "" {
			found[path] = part
		}
	}
	return found
}

// archivesWithDependencies also returns the parts of all that the packages import.
func (l Library) archivesWithDependencies(paths []string) map[string]string {
	found := map[string]string{}
	var visit func(paths []string)
	visit = func(paths []string) {
		for _, path := range paths {
			if p := l.Packages[path]; p.Part != "" && found[path] == "" {
				found[path] = p.Part
				visit(p.Imports)
			}
		}
	}
	visit(paths)
	return found
}

// checkShipped returns an error for the first import that the library lacks.
func (l Library) checkShipped(imports []cells.Import) error {
	for _, i := range imports {
		var problem string
		switch {
		case strings.HasPrefix(i.Path, GoNB+"/"):
			problem = needsJupyter("gonbui talks to Jupyter, and a handout has none.").Error()
		case !Public(i.Path):
			problem = fmt.Sprintf("The package %q is internal, so a cell may not import it.", i.Path)
		case l.Packages[i.Path].Part == "" && i.Path != "unsafe":
			why := fmt.Sprintf("The package %q does not come with this handout.", i.Path)
			problem = needsJupyter(why).Error()
		default:
			continue
		}
		return &cells.Error{Place: i.Place, Problem: problem}
	}
	return nil
}
