package source

import (
	"os"
	"path/filepath"
	"testing"
	"testing/fstest"
)

func TestADamagedCopyOfTheSourceIsReplaced(t *testing.T) {
	embedded := fstest.MapFS{
		"go.mod":            {Data: []byte("module " + Module)},
		"notebooks/a.ipynb": {Data: []byte("whole")},
	}
	t.Setenv("GDKIT_CACHE", t.TempDir())
	t.Setenv(Variable, "")
	t.Chdir(t.TempDir())
	dir, _, err := Find(embedded)
	if err != nil {
		t.Fatal(err)
	}
	for _, named := range []string{"", dir} {
		t.Setenv(Variable, named)
		for _, file := range []string{"notebooks/a.ipynb", "go.mod"} {
			if err := os.Truncate(filepath.Join(dir, file), 0); err != nil {
				t.Fatal(err)
			}
			found, isClone, err := Find(embedded)
			content, _ := os.ReadFile(filepath.Join(found, file))
			if err != nil || isClone || len(content) == 0 {
				t.Errorf("with %s emptied and %s=%q: %v", file, Variable, named, err)
			}
		}
	}
	if left, _ := os.ReadDir(filepath.Dir(dir)); len(left) != 1 {
		t.Errorf("the cache holds %v", left)
	}
}
