package cells

import (
	"fmt"
	"go/parser"
	"go/token"
	"maps"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/imports"

	"github.com/gdkit-go/gdkit/internal/host/source"
)

// A Program is all that is declared when a cell runs, with the cell's main.
type Program struct {
	imports map[string]declaration
	body    []declaration
}

// Offered these, goimports need not search the disk, which takes it a second a cell.
var likelyImports = []string{
	"errors", "flag", "fmt", "math", "os", "slices", "sort", "strconv", "strings", "time",
	"gonum.org/v1/gonum/floats", "gonum.org/v1/gonum/mat", "gonum.org/v1/gonum/stat",
	source.Module + "/datasets", source.Module + "/widgets", source.Module + "/gdkit",
	source.Module + "/gdkit/objective", source.Module + "/gdkit/show", source.Module + "/gdkit/theory",
}

// The compiler and the runtime report a place in a cell by this made-up file name.
const placeFormat = "\n//line /cell-%d:%d\n"

// Place matches a place in a cell, in a message of the compiler or in a stack trace.
var Place = regexp.MustCompile(`\S*/cell-(\d+):(\d+)(?::\d+)?`)

func (d declaration) placed() string { return fmt.Sprintf(placeFormat, d.cell, d.line) + d.text + "\n" }

// Source returns the program's imports and declarations, without a package
// clause. Imports are added and dropped as goimports does it.
func (p Program) Source() (importLines, body string, err error) {
	var offered, declared strings.Builder
	for _, d := range p.body {
		declared.WriteString(d.placed())
	}
	for _, key := range slices.Sorted(maps.Keys(p.imports)) {
		offered.WriteString(p.imports[key].text + "\n")
	}
	for _, likely := range likelyImports {
		base := path.Base(likely)
		if _, taken := p.imports[base]; !taken && !p.declares(base) {
			offered.WriteString("import " + strconv.Quote(likely) + "\n")
		}
	}
	fixed, err := imports.Process("", []byte(header+"\n"+offered.String()+declared.String()), nil)
	if err != nil {
		return "", "", err
	}
	// Only its imports are kept, since goimports also moves the lines of the code.
	file, err := parser.ParseFile(token.NewFileSet(), "", fixed, parser.ImportsOnly)
	if err != nil {
		return "", "", err
	}
	for _, spec := range file.Imports {
		d, written := p.imports[importKey(spec)]
		if !written {
			d = p.body[len(p.body)-1]
		}
		if d.text = "import " + spec.Path.Value; spec.Name != nil {
			d.text = "import " + spec.Name.Name + " " + spec.Path.Value
		}
		importLines += d.placed()
	}
	return importLines, declared.String(), nil
}

func (p Program) declares(key string) bool {
	return slices.ContainsFunc(p.body, func(d declaration) bool {
		return slices.ContainsFunc(d.names, func(n name) bool { return n.key == key })
	})
}
