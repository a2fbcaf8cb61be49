package nbformat

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

const (
	skipped = `{"cell_type": "code", "source": "live()", "metadata": {}, "execution_count": 7, "outputs": [
		{"output_type": "error", "ename": "E", "evalue": "v", "traceback": ["t"]},
		{"output_type": "execute_result", "execution_count": 7, "metadata": {}, "data": {"application/json": {"a": [1]}}}]}`
	twoCells = `{"nbformat": 4, "cells": [` + skipped + `, {"cell_type": "code", "source": ["a\n", "b"], "execution_count": null, "outputs": []}]}`
)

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
	var got, want any
	file, _ := os.ReadFile(n.Path)
	wanted := strings.Replace(twoCells, `null, "outputs": []`, `1, "outputs": [{"output_type": "stream", "name": "stdout", "text": ["x\n", "y"]}]`, 1)
	if json.Unmarshal(file, &got) != nil || json.Unmarshal([]byte(wanted), &want) != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("saved:\n%s", file)
	}
	if err := n.Save(); err == nil || !strings.Contains(err.Error(), "changed while") {
		t.Errorf("saving over a file that has changed: %v", err)
	}
}

func TestWhatIsNoGoNotebookIsRefused(t *testing.T) {
	for content, cause := range map[string]string{
		`{"nbformat": 3}`: "is 3, not 4", `{"nbformat": 4, "cells": [null]}`: "list of cells",
		`{"nbformat": 4, "metadata": {"kernelspec": {"language": "R"}}}`: `"R", not Go`,
	} {
		if _, err := Read(written(t, content)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: %v", content, err)
		}
	}
}

func TestOnlyNeighboursOnOneStreamAreJoined(t *testing.T) {
	figure := Display(Bundle{"text/plain": "figure"})
	got := JoinStreams([]Output{Stream("stdout", "a"), Stream("stdout", "b"), Stream("stderr", "c"), figure, figure, Stream("stderr", "d")})
	if want := []Output{Stream("stdout", "ab"), Stream("stderr", "c"), figure, figure, Stream("stderr", "d")}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestASolutionInCodeIsReadAsMarkdownAndStaysInTheFile(t *testing.T) {
	const solution = `{"cell_type": "code", "source": "var a = 12", "metadata": {"tags": ["solution"], "jupyter": {"source_hidden": true}},
		"execution_count": 1, "outputs": [{"output_type": "stream", "name": "stdout", "text": "its own"}]}`
	n, err := Read(written(t, `{"nbformat": 4, "cells": [`+solution+`, `+skipped+`]}`))
	if err != nil {
		t.Fatal(err)
	}
	want := "<details><summary>Solution</summary>\n\n```go\nvar a = 12\n```\n\n</details>"
	if first := n.Cells[0]; first.Type != "markdown" || string(first.Source) != want || first.Hidden() {
		t.Errorf("it is read as %+v", first)
	}
	if copied, err := n.Encode(n.Cells); err != nil || strings.Contains(string(copied), "output_type") {
		t.Errorf("a copy has outputs that the solution may have made: %v\n%s", err, copied)
	}
	if err := n.Save(); err != nil {
		t.Fatal(err)
	}
	var got, wanted any
	file, _ := os.ReadFile(n.Path)
	if json.Unmarshal(file, &got) != nil || json.Unmarshal(n.original, &wanted) != nil || !reflect.DeepEqual(got, wanted) {
		t.Errorf("saving changed the file to\n%s", file)
	}
}
