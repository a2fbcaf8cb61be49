// Package inpage plays GoNB's part inside a handout. It makes a cell's program,
// says which processes the page must run for it, and reads what they write.
package inpage

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/cells"
	"github.com/gdkit-go/gdkit/internal/output/display"
)

// Paths in the file system that each process gets.
const (
	buildFolder = "/cell"
	mainArchive = buildFolder + "/main.a"
	binary      = buildFolder + "/main"
	importList  = buildFolder + "/importcfg"
	pipePath    = "/dev/notebook"
	workFolder  = "/home/reader/notebooks"
)

// A Process is one program for the page to run. It also gets the files that the one before it made.
type Process struct {
	Stage     string // what the reader is told
	Tool      string // the part that holds the program; if empty, the program is the file that Args names first
	Args, Env []string
	Dir, Pipe string
	Texts     map[string]string // files, by path
	Parts     map[string]string // likewise
}

// A Plan is the processes of a run, in order, or else why there are none. A cell with no code has neither.
type Plan struct {
	Processes []*Process
	Fault     *Fault
}

// An Outcome is what a process has come to.
type Outcome struct {
	Fault  *Fault
	Solved bool
}

// A Run takes one cell from its source to its end.
type Run struct {
	Screen
	cells    []Cell
	state    cells.State
	build    cells.Build
	pending  []*Process      // the first is the one that is running
	messages strings.Builder // all that a tool writes, or the program's standard error
}

// Begin starts on the last of the cells. The others are the code cells above it.
func (r *Run) Begin(library Library, all []Cell) Plan {
	r.cells, r.state.Dir, r.build = all, workFolder, cells.Build{Cell: all[len(all)-1].Number, Folder: buildFolder}
	program, err := r.program(all)
	if program != nil {
		r.build.File, err = program.File(slices.Collect(maps.Values(library.Helpers)), library.imports)
	}
	if err == nil {
		err = library.unshipped(r.build.File.Imports())
	}
	if mistake, ok := errors.AsType[*cells.Error](err); ok {
		return Plan{Fault: &Fault{Error: withTip(mistake, all)}}
	} else if err != nil {
		return Plan{Fault: &Fault{Error: r.build.Blame("", err.Error())}}
	} else if program == nil {
		return Plan{}
	}
	r.pending = append(r.tools(library), &Process{
		Stage: "Running", Args: append([]string{binary}, program.Args...), Dir: workFolder, Pipe: pipePath,
		Env: append([]string{display.PipeVariable + "=" + pipePath, "GONB_DIR=" + workFolder}, r.state.Env...),
	})
	return Plan{Processes: r.pending}
}

// tools returns the compiler and the linker, called as the go command calls them.
func (r *Run) tools(library Library) []*Process {
	imports := slices.Clone(library.HelperImports)
	for _, i := range r.build.File.Imports() {
		imports = append(imports, i.Path)
	}
	compile := tool("Compiling", library.Compiler, library.archives(map[string]string{}, false, imports...),
		"compile", "-p", "main", "-complete", "-importcfg", importList, "-pack", "-o", mainArchive)
	sources := map[string]string{cells.MainFile: r.build.File.String()}
	maps.Copy(sources, library.Helpers)
	for _, name := range slices.Sorted(maps.Keys(sources)) {
		path := buildFolder + "/" + name
		compile.Texts[path], compile.Args = sources[name], append(compile.Args, path)
	}
	link := tool("Linking", library.Linker, library.archives(map[string]string{}, true, append(imports, "runtime")...),
		"link", "-s", "-w", "-importcfg", importList, "-buildmode=exe", "-o", binary, mainArchive)
	return []*Process{compile, link}
}

func tool(stage, part string, archives map[string]string, args ...string) *Process {
	p := &Process{Stage: stage, Tool: part, Args: args, Dir: "/", Env: []string{"GOOS=js", "GOARCH=wasm", "GOROOT=/go"}, Parts: map[string]string{}}
	var list strings.Builder
	for _, path := range slices.Sorted(maps.Keys(archives)) {
		file := "/archives/" + archives[path] + ".a"
		p.Parts[file] = archives[path]
		fmt.Fprintf(&list, "packagefile %s=%s\n", path, file)
	}
	p.Texts = map[string]string{importList: list.String()}
	return p
}

// building reports whether the process that is running is a tool.
func (r *Run) building() bool { return len(r.pending) > 1 }

// Write takes what the process has written to stdout, stderr or the pipe.
func (r *Run) Write(stream string, data []byte) {
	if r.building() || stream == "stderr" {
		r.messages.Write(data)
	}
	switch {
	case r.building():
	case stream == "pipe":
		r.receive(data)
	default:
		r.print(stream, string(data))
	}
}

// End takes the end of the process.
func (r *Run) End(exit Exit) Outcome {
	if exit != (Exit{}) {
		return Outcome{Fault: r.explain(exit)}
	}
	r.messages.Reset()
	r.pending = r.pending[1:]
	return Outcome{Solved: r.solved()}
}
