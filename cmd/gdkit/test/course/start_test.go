package course

import (
	"math"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
)

func TestStartHere(t *testing.T) {
	t.Parallel()
	const name = "00-start-here"

	// The minimum is 0, so the run goes on until the point has almost all its digits. The slower
	// coordinate is then 4·0.8¹⁴³ ≈ 6e-14 from the minimiser.
	const steps = 143
	run := section(t, name, "A first run").row("descent, η = 0.1").has("converged")
	run.near(1e-6, steps, 0, 1, 2)

	// After 20 steps the offsets (−4, −2) have been multiplied by (1 − 2η)²⁰ and (1 − 8η)²⁰.
	section(t, name, "").has("step size = 0.22").from("from (").
		near(0.005, -3, 0, 1-4*math.Pow(0.56, 20), 2-2*math.Pow(0.76, 20))

	section(t, name, "Go in a notebook").from("count is").near(0, 5, 0)
}

func TestStartHereMapsWhatEachNotebookNeeds(t *testing.T) {
	t.Parallel()
	paths, err := source.Notebooks(filepath.Join(root, "notebooks"))
	if err != nil || len(paths) < 2 {
		t.Fatal(paths, err)
	}
	rows := map[string]string{}
	mapRow := regexp.MustCompile(`\]\((\S+\.ipynb)\) \|[^|]*\| ([\d, ]*) \|`)
	for _, row := range mapRow.FindAllStringSubmatch(contents(t, paths[0]), -1) {
		rows[row[1]] = row[2]
	}
	for _, path := range paths[1:] {
		n, err := nbformat.Read(path)
		if err != nil {
			t.Fatal(err)
		}
		var needs []string
		for _, name := range n.Listing().Needs {
			number, _ := strconv.Atoi(name[:2])
			needs = append(needs, strconv.Itoa(number))
		}
		if got, ok := rows[filepath.Base(path)]; !ok || got != strings.Join(needs, ", ") {
			t.Errorf("the map says that %s needs %q, and its metadata %v", n.Name(), got, needs)
		}
	}
}
