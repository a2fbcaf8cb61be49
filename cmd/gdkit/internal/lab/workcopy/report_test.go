package workcopy

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

func read(t *testing.T, parts ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(parts...))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func (f fixture) notebook(cells ...string) string {
	return read(f.t, testenv.Notebook(f.t, cells...))
}

func (f fixture) remove(dir, name string) {
	if err := os.Remove(filepath.Join(dir, name)); err != nil {
		f.t.Fatal(err)
	}
}

func TestAnUpdateNamesTheSectionsThatTheCourseChanged(t *testing.T) {
	f := newFixture(t)
	const fenced = "md:## Rates\n```\n## no heading\n```"
	const name = "a_*b*.ipynb"
	f.put(f.course, name, f.notebook("md:# A", fenced, "1", "md:## Mine", "2", "md:## Gone", "3"))
	if printed := f.update(); printed != "" {
		t.Errorf("of a new copy it said: %s", printed)
	}
	f.put(f.copy, name,
		f.notebook("md:# A", fenced, "1", "md:## Mine", "edited", "md:## Gone", "3"))
	f.put(f.course, name,
		f.notebook("md:# A", fenced, "corrected", "md:## Mine", "2", "md:### <b>50% more"))
	checkContains(t, f.update(),
		"  Changed: Rates\n", "  New: <b>50% more\n", "  Removed: Gone\n", newsName)

	f.put(f.course, "later.ipynb", f.notebook("4"))
	checkContains(t, f.update(), "Added later.ipynb")
	f.update()
	kept := read(t, f.copy, newsName)
	checkContains(t, kept, `[a\_\*b\*.new.ipynb]`, ".new.ipynb#Rates>)", `\<b\>50% more`)
	outOfOrder := strings.Index(kept, "later.ipynb") > strings.Index(kept, "Rates")
	if strings.Count(kept, "\n## ") != 2 || outOfOrder {
		t.Errorf("it should keep two reports, the latest first:\n%s", kept)
	}
}

func TestARenamedNotebookTakesItsEditsAlong(t *testing.T) {
	f := newFixture(t)
	lesson := func(topic, last string) string {
		return f.notebook("md:# "+topic,
			"md:## On "+topic, "1", "md:## More on "+topic, "2", "md:## Exercises", last)
	}
	for _, topic := range []string{"edited", "untouched", "dropped", "kept"} {
		f.put(f.course, topic+".ipynb", lesson(topic, "?"))
	}
	f.update()
	f.put(f.copy, "edited.ipynb", lesson("edited", "mine"))
	f.put(f.copy, "kept.ipynb", lesson("kept", "mine"))
	for _, topic := range []string{"edited", "untouched", "dropped", "kept"} {
		f.remove(f.course, topic+".ipynb")
	}
	f.put(f.course, "2-edited.ipynb", lesson("edited", "harder"))
	f.put(f.course, "part/2-untouched.ipynb", lesson("untouched", "?"))
	f.put(f.course, "unrelated.ipynb", lesson("unrelated", "?"))

	checkContains(t, f.update(),
		"Renamed edited.ipynb to 2-edited.ipynb",
		"Renamed untouched.ipynb to part/2-untouched.ipynb",
		"Changed: Exercises\n",
		"Took away dropped.ipynb",
		"Kept kept.ipynb",
		"Added unrelated.ipynb")
	f.checkFiles(map[string]string{
		"edited.ipynb":           "",
		"2-edited.ipynb":         lesson("edited", "mine"),
		"2-edited.new.ipynb":     lesson("edited", "harder"),
		"untouched.ipynb":        "",
		"part/2-untouched.ipynb": lesson("untouched", "?"),
		"dropped.ipynb":          "",
		"kept.ipynb":             lesson("kept", "mine"),
		"unrelated.ipynb":        lesson("unrelated", "?"),
	})
	if printed := f.update(); printed != "" {
		t.Errorf("it said again: %s", printed)
	}
}

func TestANotebookDeletedOnlyInTheCloneStays(t *testing.T) {
	f := newFixture(t)
	f.put(f.course, "a.ipynb", f.notebook("a"))
	f.put(f.course, "b.ipynb", f.notebook("b"))
	f.git("init")
	f.git("add", ".")
	f.git("commit", "-m", "v1")
	f.update()
	f.remove(f.course, "a.ipynb")
	f.update()
	f.checkFiles(map[string]string{"a.ipynb": f.notebook("a")})
}

func TestUpdatesAreOfferedWhateverSolutionsWereDeleted(t *testing.T) {
	f := newFixture(t)
	course := func(text string) string {
		return f.notebook("md:"+text,
			"[exercise]one", "[solution]md:answer 1", "[exercise]two", "[solution]md:answer 2")
	}
	publish := func(text string) {
		f.put(f.course, "some.ipynb", course(text))
		f.put(f.course, "none.ipynb", course(text))
	}
	publish("first")
	f.update()
	f.put(f.copy, "some.ipynb",
		f.notebook("md:first", "[exercise]one", "[exercise]two", "[solution]md:answer 2"))
	f.put(f.copy, "none.ipynb", f.notebook("md:first", "[exercise]one", "[exercise]two"))
	for _, text := range []string{"second", "third"} {
		publish(text)
		checkContains(t, f.update(), "some.new.ipynb", "none.new.ipynb. Like yours, it has no solutions")
		f.checkFiles(map[string]string{"some.new.ipynb": course(text), "none.new-2.ipynb": ""})
		offered := read(t, f.copy, "none.new.ipynb")
		if !strings.Contains(offered, text) || strings.Contains(offered, "answer") {
			t.Errorf("the offer is:\n%s", offered)
		}
	}
}

func TestTheSectionsOfEachReleaseAreKnown(t *testing.T) {
	for _, commit := range []string{"6e2b2fc", "230bea8"} {
		f := newFixture(t)
		f.release(commit)
		paths, _ := filepath.Glob(filepath.Join(f.copy, "*.ipynb"))
		for _, path := range paths {
			content := []byte(read(t, path))
			recorded := version{digest: digestOf(content)}
			if got := recorded.sections(); got == nil || !slices.Equal(got, sectionsOf(content)) {
				t.Errorf("%s of %s has the sections %v", filepath.Base(path), commit, got)
			}
		}
	}
}

func TestARecordWithOnlyDigestsOpens(t *testing.T) {
	f := newFixture(t)
	given := f.notebook("md:## Same", "md:## Other", "1")
	files := map[string]digest{
		"a.ipynb": digestOf([]byte(given)),
		"b.ipynb": digestOf([]byte(given)),
	}
	record, _ := json.Marshal(map[string]any{"version": 1, "files": files})
	f.put(f.copy, recordName, string(record))
	f.put(f.copy, "a.ipynb", given)
	f.put(f.copy, "b.ipynb", f.notebook("md:## Same", "md:## Other", "mine"))
	for name := range files {
		f.put(f.course, name, f.notebook("md:## Same", "md:## Other", "2"))
	}
	checkContains(t, f.update(),
		"Renewed a.ipynb", "Changed: Other\n", "It differs from yours in: Other\n")
}
