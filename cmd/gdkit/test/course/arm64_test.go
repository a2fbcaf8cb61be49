package course

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/cells"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/goimports"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/solutions"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

// writeSolved writes a program for each exercise, with its solution, and returns their names.
func writeSolved(t *testing.T, n *nbformat.Notebook, module string) (names []string) {
	solved := solutions.Of(n)
	solutions.Paste(n)
	var state cells.State
	for _, cell := range n.Cells {
		if !cell.Runs() {
			continue
		}
		program, err := state.AddCell(cells.Split(cell.Number, string(cell.Source)))
		if err != nil {
			t.Fatal(err)
		}
		if solved[cell] == "" {
			continue
		}
		file, err := goimports.File(program, module)
		if err != nil {
			t.Fatal(err)
		}
		name := fmt.Sprint("cell", cell.Number)
		testenv.WriteFile(t, filepath.Join(module, name, cells.MainFile), file.String())
		names = append(names, name)
	}
	return names
}

// On arm64 Go fuses a multiplication and an addition, so results differ in their last digits.
func TestEverySolutionIsCorrectOnArm64(t *testing.T) {
	testenv.Long(t)
	testenv.DependOnSource()
	emulator := testenv.Tool(t, "qemu-aarch64")
	eachNotebook(t, func(t *testing.T, n *nbformat.Notebook) {
		module := t.TempDir()
		testenv.WriteFile(t, filepath.Join(module, "go.mod"), "module solved\ngo 1.26\n")
		if err := source.Provide(module, testenv.Root()); err != nil {
			t.Fatal(err)
		}
		for _, name := range writeSolved(t, n, module) {
			build := exec.Command("go", "build", "-ldflags=-s -w", "-o", "program", "./"+name)
			build.Dir = module
			build.Env = append(os.Environ(), "GOOS=linux", "GOARCH=arm64", "GOWORK=off")
			if output, err := build.CombinedOutput(); err != nil {
				t.Fatalf("%s: %v\n%s", name, err, output)
			}
			run := exec.Command(emulator, filepath.Join(module, "program"))
			run.Dir = filepath.Dir(n.Path)
			output, err := run.CombinedOutput()
			if err != nil || !strings.HasPrefix(string(output), "correct: ") {
				t.Errorf("%s: %v\n%s", name, err, output)
			}
			t.Log(name, "ran")
		}
	})
}
