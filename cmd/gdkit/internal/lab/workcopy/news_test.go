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

func (d desk) notebook(cells ...string) string { return read(d.t, testenv.Notebook(d.t, cells...)) }

func (d desk) remove(dir, name string) {
	if err := os.Remove(filepath.Join(dir, name)); err != nil {
		d.t.Fatal(err)
	}
}

func TestAnUpdateNamesTheSectionsThatTheCourseChanged(t *testing.T) {
	d := newDesk(t)
	const fenced = "md:## Rates\n```\n## no heading\n```"
	d.put(d.course, "a_*b*.ipynb", d.notebook("md:# A", fenced, "1", "md:## Mine", "2", "md:## Gone", "3"))
	if said := d.update(); said != "" {
		t.Errorf("of a new copy it said: %s", said)
	}
	d.put(d.copy, "a_*b*.ipynb", d.notebook("md:# A", fenced, "1", "md:## Mine", "edited", "md:## Gone", "3"))
	d.put(d.course, "a_*b*.ipynb", d.notebook("md:# A", fenced, "corrected", "md:## Mine", "2", "md:### <b>50% more"))
	says(t, d.update(), "  Changed: Rates\n", "  New: <b>50% more\n", "  Removed: Gone\n", newsName)

	d.put(d.course, "later.ipynb", d.notebook("4"))
	says(t, d.update(), "Added later.ipynb")
	d.update()
	kept := read(t, d.copy, newsName)
	says(t, kept, `[a\_\*b\*.new.ipynb]`, ".new.ipynb#Rates>)", `\<b\>50% more`)
	if strings.Count(kept, "\n## ") != 2 || strings.Index(kept, "later.ipynb") > strings.Index(kept, "Rates") {
		t.Errorf("it should keep two reports, the latest first:\n%s", kept)
	}
}

func TestARenamedNotebookTakesItsEditsAlong(t *testing.T) {
	d := newDesk(t)
	lesson := func(topic, last string) string {
		return d.notebook("md:# "+topic, "md:## On "+topic, "1", "md:## More on "+topic, "2", "md:## Exercises", last)
	}
	for _, topic := range []string{"edited", "untouched", "dropped", "kept"} {
		d.put(d.course, topic+".ipynb", lesson(topic, "?"))
	}
	d.update()
	d.put(d.copy, "edited.ipynb", lesson("edited", "mine"))
	d.put(d.copy, "kept.ipynb", lesson("kept", "mine"))
	for _, topic := range []string{"edited", "untouched", "dropped", "kept"} {
		d.remove(d.course, topic+".ipynb")
	}
	d.put(d.course, "2-edited.ipynb", lesson("edited", "harder"))
	d.put(d.course, "part/2-untouched.ipynb", lesson("untouched", "?"))
	d.put(d.course, "unrelated.ipynb", lesson("unrelated", "?"))

	says(t, d.update(), "Renamed edited.ipynb to 2-edited.ipynb", "Renamed untouched.ipynb to part/2-untouched.ipynb",
		"Changed: Exercises\n", "Took away dropped.ipynb", "Kept kept.ipynb", "Added unrelated.ipynb")
	d.holds(map[string]string{
		"edited.ipynb": "", "2-edited.ipynb": lesson("edited", "mine"), "2-edited.new.ipynb": lesson("edited", "harder"),
		"untouched.ipynb": "", "part/2-untouched.ipynb": lesson("untouched", "?"),
		"dropped.ipynb": "", "kept.ipynb": lesson("kept", "mine"), "unrelated.ipynb": lesson("unrelated", "?"),
	})
	if said := d.update(); said != "" {
		t.Errorf("it said again: %s", said)
	}
}

func TestANotebookDeletedOnlyInTheCloneStays(t *testing.T) {
	d := newDesk(t)
	d.put(d.course, "a.ipynb", d.notebook("a"))
	d.put(d.course, "b.ipynb", d.notebook("b"))
	d.git("init")
	d.git("add", ".")
	d.git("commit", "-m", "v1")
	d.update()
	d.remove(d.course, "a.ipynb")
	d.update()
	d.holds(map[string]string{"a.ipynb": d.notebook("a")})
}

func TestUpdatesAreOfferedWhateverSolutionsWereDeleted(t *testing.T) {
	d := newDesk(t)
	course := func(text string) string {
		return d.notebook("md:"+text, "[exercise]one", "[solution]md:answer 1", "[exercise]two", "[solution]md:answer 2")
	}
	publish := func(text string) {
		d.put(d.course, "some.ipynb", course(text))
		d.put(d.course, "none.ipynb", course(text))
	}
	publish("first")
	d.update()
	d.put(d.copy, "some.ipynb", d.notebook("md:first", "[exercise]one", "[exercise]two", "[solution]md:answer 2"))
	d.put(d.copy, "none.ipynb", d.notebook("md:first", "[exercise]one", "[exercise]two"))
	for _, text := range []string{"second", "third"} {
		publish(text)
		says(t, d.update(), "some.new.ipynb", "none.new.ipynb. Like yours, it has no solutions")
		d.holds(map[string]string{"some.new.ipynb": course(text), "none.new-2.ipynb": ""})
		if offered := read(t, d.copy, "none.new.ipynb"); !strings.Contains(offered, text) || strings.Contains(offered, "answer") {
			t.Errorf("the offer is:\n%s", offered)
		}
	}
}

func TestTheSectionsOfEachReleaseAreKnown(t *testing.T) {
	for _, commit := range []string{"6e2b2fc", "230bea8"} {
		d := newDesk(t)
		d.release(commit)
		paths, _ := filepath.Glob(filepath.Join(d.copy, "*.ipynb"))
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
	d := newDesk(t)
	given := d.notebook("md:## Same", "md:## Other", "1")
	files := map[string]digest{"a.ipynb": digestOf([]byte(given)), "b.ipynb": digestOf([]byte(given))}
	record, _ := json.Marshal(map[string]any{"version": 1, "files": files})
	d.put(d.copy, recordName, string(record))
	d.put(d.copy, "a.ipynb", given)
	d.put(d.copy, "b.ipynb", d.notebook("md:## Same", "md:## Other", "mine"))
	for name := range files {
		d.put(d.course, name, d.notebook("md:## Same", "md:## Other", "2"))
	}
	says(t, d.update(), "Renewed a.ipynb", "Changed: Other\n", "It differs from yours in: Other\n")
}
