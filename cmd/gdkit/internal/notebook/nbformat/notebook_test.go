package nbformat

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

const (
	skipped = `{"cell_type": "code", "source": "live()", "metadata": {}, "execution_count": 7,
		"outputs": [
			{"output_type": "error", "ename": "E", "evalue": "v", "traceback": ["t"]},
			{"output_type": "execute_result", "execution_count": 7, "metadata": {},
				"data": {"application/json": {"a": [1]}}}]}`
	twoCells = `{"nbformat": 4, "cells": [` + skipped + `,
		{"cell_type": "code", "source": ["a\n", "b"], "execution_count": null, "outputs": []}]}`
)

// sameJSON reports whether both are valid JSON and have the same value.
func sameJSON(a, b []byte) bool {
	var first, second any
	err := errors.Join(json.Unmarshal(a, &first), json.Unmarshal(b, &second))
	return err == nil && reflect.DeepEqual(first, second)
}

func written(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "n.ipynb")
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestSaveChangesOnlyTheCellsThatRan(t *testing.T) {
	n, err := Read(written(t, twoCells))
	if err != nil {
		t.Fatal(err)
	}
	n.Cells[0].Skip()
	n.Cells[1].SetOutputs(1, []Output{Stream("stdout", "x\ny")})
	if err := n.Save(); err != nil {
		t.Fatal(err)
	}
	file, _ := os.ReadFile(n.Path)
	const stored = `1, "outputs": [{"output_type": "stream", "name": "stdout", "text": ["x\n", "y"]}]`
	want := strings.Replace(twoCells, `null, "outputs": []`, stored, 1)
	if !sameJSON(file, []byte(want)) {
		t.Errorf("saved:\n%s", file)
	}
	if err := n.Save(); err == nil || !strings.Contains(err.Error(), "changed while") {
		t.Errorf("saving over a file that has changed: %v", err)
	}
}

func TestWhatIsNoGoNotebookIsRefused(t *testing.T) {
	for content, cause := range map[string]string{
		`{"nbformat": 3}`:                  "is 3, not 4",
		`{"nbformat": 4, "cells": [null]}`: "list of cells",
		`{"nbformat": 4, "metadata": {"kernelspec": {"language": "R"}}}`: `"R", not Go`,
	} {
		if _, err := Read(written(t, content)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: %v", content, err)
		}
	}
}

func TestOnlyNeighboursOnOneStreamAreJoined(t *testing.T) {
	figure := Display(Bundle{"text/plain": "figure"})
	got := JoinStreams([]Output{
		Stream("stdout", "a"), Stream("stdout", "b"), Stream("stderr", "c"),
		figure, figure, Stream("stderr", "d"),
	})
	want := []Output{
		Stream("stdout", "ab"), Stream("stderr", "c"),
		figure, figure, Stream("stderr", "d"),
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestASolutionInCodeIsReadAsMarkdownAndStaysInTheFile(t *testing.T) {
	const solution = `{"cell_type": "code", "source": "var a = 12",
		"metadata": {"tags": ["solution"], "jupyter": {"source_hidden": true}},
		"execution_count": 1,
		"outputs": [{"output_type": "stream", "name": "stdout", "text": "its own"}]}`
	n, err := Read(written(t, `{"nbformat": 4, "cells": [`+solution+`, `+skipped+`]}`))
	if err != nil {
		t.Fatal(err)
	}
	want := "<details><summary>Solution</summary>\n\n```go\nvar a = 12\n```\n\n</details>"
	first := n.Cells[0]
	if first.Type != "markdown" || string(first.Source) != want || first.Hidden() {
		t.Errorf("it is read as %+v", first)
	}
	copied, err := n.Encode(n.Cells)
	if err != nil || strings.Contains(string(copied), "output_type") {
		t.Errorf("a copy has outputs that the solution may have made: %v\n%s", err, copied)
	}
	if err := n.Save(); err != nil {
		t.Fatal(err)
	}
	file, _ := os.ReadFile(n.Path)
	if !sameJSON(file, n.original) {
		t.Errorf("saving changed the file to\n%s", file)
	}
}
