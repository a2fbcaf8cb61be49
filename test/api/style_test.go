package api

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

// Lines should be about 100 columns long. This is the limit, with a tab counted as 4.
const maxColumns = 120

func TestTheCodeTakesOneStepToALine(t *testing.T) {
	testenv.DependOnSource()
	root := os.DirFS(testenv.Root())
	err := fs.WalkDir(root, ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.Name() == "testdata" || entry.Name() == "notebooks" || entry.Name() == ".ci":
			return fs.SkipDir
		case filepath.Ext(path) != ".go":
			return nil
		}
		source, err := fs.ReadFile(root, path)
		if err != nil {
			return err
		}
		return checkStyle(t, path, string(source))
	})
	if err != nil {
		t.Fatal(err)
	}
}

func checkStyle(t *testing.T, path, source string) error {
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, path, source, parser.ParseComments)
	if err != nil || ast.IsGenerated(file) {
		return err
	}
	for i, line := range strings.Split(source, "\n") {
		columns := utf8.RuneCountInString(line) + 3*strings.Count(line, "\t")
		if columns > maxColumns && !strings.HasPrefix(line, "//go:") {
			t.Errorf("%s:%d: the line has %d columns", path, i+1, columns)
		}
	}
	for node := range ast.Preorder(file) {
		var initialiser ast.Stmt
		switch statement := node.(type) {
		case *ast.IfStmt:
			initialiser = statement.Init
		case *ast.SwitchStmt:
			initialiser = statement.Init
		}
		if initialiser != nil && !isDeclaration(initialiser) {
			t.Errorf("%s: the initialiser changes state", positions.Position(initialiser.Pos()))
		}
	}
	return nil
}

func isDeclaration(statement ast.Stmt) bool {
	assignment, ok := statement.(*ast.AssignStmt)
	return ok && assignment.Tok == token.DEFINE
}
