// Package inpage does GoNB's job inside a handout. It makes a cell's program,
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
	Tool      string // the part that holds the program; if empty, the program is the file Args[0]
	Args, Env []string
	Dir, Pipe string
	Texts     map[string]string // the text of files, by path
	Parts     map[string]string // the parts that hold other files, by path
}

// A Plan is the processes of a run, in order, or else the reason why there are none. A cell with
// no code has neither.
type Plan struct {
	Processes []*Process
	Fault     *Fault
}

// An Outcome is the result of a process.
type Outcome struct {
	Fault  *Fault
	Solved bool
}

// A Run takes one cell from its source to its end.
type Run struct {
	OutputArea
	cells    []Cell
	state    cells.State
	build    cells.Build
	pending  []*Process      // the first is the one that is running
	messages strings.Builder // all that a tool writes, or the program's standard error
}

// Begin plans the run of the last of the cells. The others are the code cells above it.
func (r *Run) Begin(library Library, all []Cell) Plan {
	r.cells = all
	r.state.Dir = workFolder
	r.build = cells.Build{Cell: all[len(all)-1].Number, Folder: buildFolder}

	program, err := r.program(all)
	if program != nil {
		helpers := slices.Collect(maps.Values(library.Helpers))
		r.build.File, err = program.File(helpers, library.imports)
	}
	if err == nil {
		err = library.checkShipped(r.build.File.Imports())
	}
	if inCell, ok := errors.AsType[*cells.Error](err); ok {
		return Plan{Fault: &Fault{Error: withTip(inCell, all)}}
	}
	if err != nil {
		return Plan{Fault: &Fault{Error: r.build.ErrorAt("", err.Error())}}
	}
	if program == nil {
		return Plan{}
	}

	imports := slices.Clone(library.HelperImports)
	for _, i := range r.build.File.Imports() {
		imports = append(imports, i.Path)
	}
	r.pending = []*Process{
		r.compileProcess(library, imports),
		linkProcess(library, imports),
		r.programProcess(program),
	}
	return Plan{Processes: r.pending}
}

// compileProcess returns the compiler, called as the go command calls it.
func (r *Run) compileProcess(library Library, imports []string) *Process {
	p := toolProcess("Compiling", library.Compiler, library.archives(imports))
	p.Args = []string{
		"compile", "-p", "main", "-complete", "-importcfg", importList, "-pack", "-o", mainArchive,
	}
	sources := map[string]string{cells.MainFile: r.build.File.String()}
	maps.Copy(sources, library.Helpers)
	for _, name := range slices.Sorted(maps.Keys(sources)) {
		path := buildFolder + "/" + name
		p.Texts[path] = sources[name]
		p.Args = append(p.Args, path)
	}
	return p
}

// linkProcess returns the linker, called as the go command calls it.
func linkProcess(library Library, imports []string) *Process {
	archives := library.archivesWithDependencies(append(imports, "runtime"))
	p := toolProcess("Linking", library.Linker, archives)
	p.Args = []string{
		"link", "-s", "-w", "-importcfg", importList, "-buildmode=exe", "-o", binary, mainArchive,
	}
	return p
}

// programProcess returns the cell's own program.
func (r *Run) programProcess(program *cells.Program) *Process {
	env := []string{display.PipeVariable + "=" + pipePath, "GONB_DIR=" + workFolder}
	return &Process{
		Stage: "Running",
		Args:  append([]string{binary}, program.Args...),
		Env:   append(env, r.state.Env...),
		Dir:   workFolder,
		Pipe:  pipePath,
	}
}

// toolProcess returns a process that has the archives, and the file that lists them for a tool.
func toolProcess(stage, part string, archives map[string]string) *Process {
	parts := map[string]string{}
	var list strings.Builder
	for _, path := range slices.Sorted(maps.Keys(archives)) {
		file := "/archives/" + archives[path] + ".a"
		parts[file] = archives[path]
		fmt.Fprintf(&list, "packagefile %s=%s\n", path, file)
	}
	return &Process{
		Stage: stage,
		Tool:  part,
		Env:   []string{"GOOS=js", "GOARCH=wasm", "GOROOT=/go"},
		Dir:   "/",
		Texts: map[string]string{importList: list.String()},
		Parts: parts,
	}
}

// building reports whether the process that is running is a tool.
func (r *Run) building() bool { return len(r.pending) > 1 }

// Write records what the process has written to stdout, stderr or the pipe.
func (r *Run) Write(stream string, data []byte) {
	if r.building() || stream == "stderr" {
		r.messages.Write(data)
	}
	switch {
	case r.building(): // what a tool prints is shown only if it fails
	case stream == "pipe":
		r.receive(data)
	default:
		r.print(stream, string(data))
	}
}

// End records that the process has ended, and moves on to the next if it succeeded.
func (r *Run) End(exit Exit) Outcome {
	if exit != (Exit{}) {
		return Outcome{Fault: r.explain(exit)}
	}
	r.messages.Reset()
	r.pending = r.pending[1:]
	return Outcome{Solved: r.solved()}
}
