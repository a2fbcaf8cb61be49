package testenv

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// SetUp is a notebook's first cell, as the course has it.
const SetUp = `!*rm -f go.work && go work init . "${GDKIT_DIR:-$GONB_DIR/..}"
%noautoget

import (
	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/show"
	"github.com/gdkit-go/gdkit/widgets"
)`

// Notebook writes a notebook into a new folder that has a space in its name, and returns
// its path. A cell is code unless it begins with "md:", and "[tag]" before that tags it.
func Notebook(t testing.TB, sources ...string) string {
	t.Helper()
	cells := []any{}
	for i, source := range sources {
		metadata := map[string]any{}
		if tag, rest, ok := strings.Cut(source, "]"); ok && strings.HasPrefix(tag, "[") {
			metadata["tags"], source = []string{tag[1:]}, rest
		}
		cell := map[string]any{"id": fmt.Sprint("c", i), "metadata": metadata, "cell_type": "markdown"}
		source, markdown := strings.CutPrefix(source, "md:")
		if cell["source"] = source; !markdown {
			cell["cell_type"], cell["outputs"], cell["execution_count"] = "code", []any{}, nil
		}
		cells = append(cells, cell)
	}
	kernel := map[string]string{"name": "gonb", "display_name": "Go (gonb)", "language": "go"}
	file, err := json.Marshal(map[string]any{"nbformat": 4, "nbformat_minor": 5, "cells": cells, "metadata": map[string]any{"kernelspec": kernel}})
	path := filepath.Join(t.TempDir(), "my notes", "mine.ipynb")
	if err != nil || os.Mkdir(filepath.Dir(path), 0o755) != nil || os.WriteFile(path, file, 0o644) != nil {
		t.Fatal("cannot write the notebook", err)
	}
	return path
}
