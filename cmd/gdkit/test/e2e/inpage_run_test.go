package e2e

import (
	"bytes"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/go-rod/rod/lib/input"
	"github.com/xuri/excelize/v2"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

func TestAReaderRunsCells(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	b := openToEdit(t, handoutOf(t, t.TempDir(), "",
		"md:# Title",
		"func twice(x int) int { return 2 * x }\n%%\nfmt.Println(twice(1))",
		"[exercise]%%\nshow.Exercise(twice(3) == 9, \"not so\")",
		"[solution]func twice(x int) int { return 3 * x }\nconst secret = 1"))
	first, exercise, own := b.cell(2), b.cell(3), b.ownCell()
	step := func(name string, test func(t *testing.T)) {
		t.Run(name, func(t *testing.T) {
			outer := b.t
			defer func() { b.t = outer }()
			b.t = t
			test(t)
		})
	}

	step("a cell sees those above it as edited, and no solution", func(t *testing.T) {
		first.write("func twice(x int) int { return x * x }\n%%\nunfinished(")
		contains(t, exercise.run(), "correct")
		contains(t, exercise.bar(), "Solved")
		contains(t, own.write("%%\nfmt.Println(twice(5), secret)").run(), "Cell 5, line 2: undefined: secret")
		first.write("func twice(x int) int {\n\treturn []int{}[x]\n}")
		own.write("%%\nfmt.Println(\"<img src=x>\")\ntwice(5)")
		contains(t, own.run(), "<img src=x>", "Cell 2, line 2: panic: runtime error: index out of range [5]")
		own.part(".fault button").MustClick()
		selected := b.MustEval(`() => {
			const { value, selectionStart, selectionEnd } = document.activeElement;
			return value.slice(selectionStart, selectionEnd);
		}`).Str()
		if selected != "\treturn []int{}[x]" {
			t.Errorf("the fault leads to %q", selected)
		}
	})

	step("what was built ahead is used only for the same source, and is not run", func(t *testing.T) {
		for _, pause := range []time.Duration{400 * time.Millisecond, time.Second, 3 * time.Second} {
			shown := own.write("%%\nfmt.Println(\"stale\")").output()
			time.Sleep(pause)
			if own.output() != shown {
				t.Errorf("the cell ran by itself: %s", own.output())
			}
			own.write(fmt.Sprintf("%%%%\nfmt.Println(%q)", pause))
			time.Sleep(pause)
			if shown := own.run(); shown != pause.String() {
				t.Errorf("after %v it shows %q", pause, shown)
			}
		}
	})

	step("what cannot go on gets a sentence", func(t *testing.T) {
		for _, c := range [][]string{
			{"%%\ntime.Sleep(time.Millisecond)\n<-make(chan int)", "Cell 5, line 3", "deadlock"},
			{"func down(n int) int { return down(n+1) + 1 }\n%%\ndown(0)", "endless recursion"},
			{
				"%%\nvar all [][]byte\nfor {\n\tall = append(all, make([]byte, 1<<26))\n}",
				"Cell 5, line 4", "ran out of memory",
			},
			{"%%\nfor {\n\tfmt.Println(strings.Repeat(\"x\", 999))\n}", "more than a page can hold"},
			{"%%\n\nhttp.Get(\"\")", "Cell 5, line 3", `"net/http" does not come with this handout`},
			{"!ls", "needs a shell", "JupyterLab"},
		} {
			shown := own.write(c[0]).run()
			contains(t, shown[max(0, len(shown)-400):], c[1:]...)
			if strings.Contains(shown, "goroutine") {
				t.Errorf("a stack trace is in plain view:\n%s", shown)
			}
		}
	})

	step("outputs come as they are made, and Stop ends a loop", func(t *testing.T) {
		own.write(`%%
var slot show.Slot
slot.Display("first")
fmt.Println("printed")
slot.Display("second")
for {
}`).start()
		own.shows("second\n\nprinted")
		own.part(".stop").MustClick()
		contains(t, own.bar(), "Stopped")
		own.write(parabolaWidget + `
widgets.Explore(func() any {
	return show.Graph(objective.Abs(), -1, 1).Title(fmt.Sprint("a is ", a.Value()))
}, a)`).run()
		respondsToTheKeyboard(b)
	})

	step("a reader's own files", func(t *testing.T) {
		dir := t.TempDir()
		csvFile, bookFile := filepath.Join(dir, "données 1.csv"), filepath.Join(dir, "book.xlsx")
		testenv.WriteFile(t, csvFile, "a;b\n1,5;2\n3;4\n")
		book := excelize.NewFile()
		if err := book.SetSheetCol("Sheet1", "A1", &[]any{"c", 7, 8}); err != nil {
			t.Fatal(err)
		}
		if err := book.SaveAs(bookFile); err != nil {
			t.Fatal(err)
		}
		b.MustElement("input[type=file]").MustSetFiles(csvFile, bookFile)
		b.await(`() => document.querySelector(".files").textContent.includes("book.xlsx")`)
		own.write(`%%
fmt.Println(gdkit.Must(datasets.Load("données 1.csv")).Floats("a"))
fmt.Println(gdkit.Must(datasets.Load("./book.xlsx")).Floats("c"))
_, err := os.Stat("out/made.txt")
fmt.Println(errors.Is(err, fs.ErrNotExist), os.MkdirAll("out", 0o755),
	os.WriteFile("out/made.txt", []byte("made"), 0o644), os.Remove("book.xlsx"))
fmt.Println(filepath.Glob("*/*"))`)
		for range 2 { // nothing that a run does to the files lasts
			contains(t, own.run(), "[1.5 3] <nil>\n[7 8] <nil>\ntrue <nil> <nil> <nil>\n[out/made.txt] <nil>",
				"The cell wrote out/made.txt")
		}
		if saved := b.download(own.part(".outputs button")); string(saved) != "made" {
			t.Errorf("the file that it wrote holds %q", saved)
		}
	})
	step("they survive a reload, until they are removed", func(t *testing.T) {
		b.reload()
		own.write("%%\nfmt.Println(gdkit.Must(datasets.Load(\"book.xlsx\")).Floats(\"c\"))")
		contains(t, own.run(), "[7 8]")
		b.MustElement(`[aria-label="Remove book.xlsx"]`).MustClick()
		b.await(`() => !document.querySelector(".files").textContent.includes("book.xlsx")`)
		contains(t, own.run(), "was not handed out")
	})
	own.part(".history").MustClick()
	b.screenshot("editor")
	b.audit()
}

func TestALecturersOwnPackagesAndFiles(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	buildCompiler(t)
	path := testenv.Notebook(t, "[setup]"+testenv.SetUp+`
!*mkdir util && printf 'package util\nimport "hash/fnv"\nfunc Size() int { return fnv.New64().Size() }\n' > util/u.go
!*mkdir native && printf '//go:build !js\npackage native\nconst One = 1\n' > native/n.go
!*printf 'package main\nimport "net/url"\nfunc escaped() string { return url.QueryEscape("a b") }\n' > helper.go`,
		"import \"notebook/util\"\n%%\n"+
			"fmt.Println(util.Size(), escaped(), string(gdkit.Must(os.ReadFile(\"../shared.txt\"))))",
		"import \"notebook/native\"\n%%\nfmt.Println(native.One) // not \"grades.csv\"",
		"[solution]%%\nos.ReadFile(\"answers.txt\")")
	out := t.TempDir()
	for _, name := range []string{"../shared.txt", "grades.csv", "answers.txt"} {
		testenv.WriteFile(t, filepath.Join(filepath.Dir(path), name), "in "+name)
	}
	said := succeeds(t, gdkit("handouts", "--no-solutions", "--file", "../shared.txt", "--out", out, path))
	contains(t, said, "with ../shared.txt", "warning: notebook/native does not build for a browser")
	manifest := readFile(filepath.Join(out, "compiler", "mine.js"))
	if strings.Contains(manifest, "grades") || strings.Contains(manifest, "answers") {
		t.Error("a file that the page does not name was handed out")
	}
	if strings.Index(said, "Open ") > strings.Index(said, "[1/3] Go") {
		t.Errorf("the pages should come first:\n%s", said)
	}
	b := openToEdit(t, fileURL(filepath.Join(out, "mine.html")))
	edited := strings.Replace(b.cell(2).source(), "Size()", "Size()+1", 1)
	contains(t, b.cell(2).write(edited).run(), "9 a+b in ../shared.txt")
	contains(t, b.cell(3).run(), `"notebook/native" does not come with this handout`)
}

func TestPagesAreWrittenEvenIfTheCompilerCannotBe(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	buildCompiler(t)
	out := t.TempDir()
	testenv.WriteFile(t, filepath.Join(out, "compiler"), "in the way")
	said := succeeds(t, gdkit("handouts", "--out", out, testenv.Notebook(t, "%%\nprintln(6 * 7)")))
	contains(t, said, "warning: the pages are written, but cannot run their cells")
	c := open(t, fileURL(filepath.Join(out, "mine.html"))).cell(1)
	contains(t, c.run(), "42", "needs the folder “compiler” beside this page")
}

// The reader's code tries each way of reaching the test's own server, which serves the page too.
const requestingCell = `import "syscall/js"

func attempt(what string, try func()) {
	defer func() { fmt.Println(what, "refused:", recover() != nil) }()
	try()
}

%%
attempt("fetch", func() { js.Global().Call("fetch", "ADDRESS") })
attempt("import", func() { js.Global().Call("importScripts", "ADDRESS") })
function := func() js.Value { return js.Global().Get("Object").Get("constructor") }
attempt("eval", func() { function().Invoke("importScripts('ADDRESS')").Invoke() })
html := "<script src=ADDRESS></script><script>location = 'ADDRESS'</script>" +
	"<meta http-equiv=refresh content='0;ADDRESS'><link rel=prefetch href=ADDRESS>" +
	"<img src=data:, onerror=\"location = 'ADDRESS'\"><img src=ADDRESS><iframe src=ADDRESS></iframe>" +
	"<svg onload=\"location = 'ADDRESS'\"><image href=ADDRESS /></svg><b>kept</b>"
var frames bytes.Buffer
zipper := gzip.NewWriter(&frames)
json.NewEncoder(zipper).Encode(map[string]any{
	"lines":  []string{html + "frame"},
	"frames": [][]int{{0}},
	"names":  []string{},
})
zipper.Close()
widget := "<div class=w><p class=gdkit-asleep></p><div class=gdkit-frame></div></div>" +
	"<script class=\"gdkit-frames\">wake(\"w\", \"" +
	base64.StdEncoding.EncodeToString(frames.Bytes()) + "\");})()</script>"
pipe := gdkit.Must(os.OpenFile(os.Getenv("GONB_PIPE"), os.O_WRONLY, 0))
gob.NewEncoder(pipe).Encode(struct{ Data map[string]any }{map[string]any{"text/html": html + widget}})`

func TestFromAServerNothingButTheCompilerIsAskedFor(t *testing.T) {
	t.Parallel()
	var asked struct {
		sync.Mutex
		paths []string
	}
	files := http.StripPrefix("/week 1/", http.FileServer(http.Dir(course(t))))
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		asked.Lock()
		asked.paths = append(asked.paths, r.URL.Path)
		asked.Unlock()
		files.ServeHTTP(w, r)
	}))
	defer server.Close()
	requests := func() []string {
		asked.Lock()
		defer asked.Unlock()
		return slices.Clone(asked.paths)
	}
	b := open(t, server.URL+"/week%201/13-your-own-problem.html?source=panic(1)#%25%25panic(1)")
	b.ownCell().part("textarea").MustClick()
	if len(requests()) != 1 {
		t.Errorf("before any edit the page asked for %v", requests())
	}
	b.Keyboard.MustType(input.Slash)
	eventually(t, "the compiler to load while the reader types", timeout, func() bool {
		return len(requests()) > 100
	})
	contains(t, b.cell(8).run(), "Temperature")

	own := b.ownCell().write(strings.ReplaceAll(requestingCell, "ADDRESS", server.URL+"/out"))
	contains(t, own.run(), "fetch refused: true\nimport refused: true\neval refused: true")
	own.shows("keptframe")
	time.Sleep(time.Second)
	ofCompiler := func(path string) bool { return strings.HasPrefix(path, "/week 1/compiler/") }
	if others := slices.DeleteFunc(requests()[1:], ofCompiler); len(others) > 0 {
		t.Errorf("the page asked for %v", others)
	}
}

// Canvas answers for a script with the address of another host, and git may convert the ends of lines.
func TestTheCompilerSurvivesItsHost(t *testing.T) {
	t.Parallel()
	dir := course(t)
	var unknownRequests atomic.Int32
	converted := func(w http.ResponseWriter, r *http.Request) {
		content, err := os.ReadFile(filepath.Join(dir, r.URL.Path))
		if err != nil {
			unknownRequests.Add(1)
		}
		content = bytes.ReplaceAll(content, []byte("\r\n"), []byte("\n"))
		content = bytes.ReplaceAll(content, []byte("\n"), []byte("\r\n"))
		http.ServeContent(w, r, r.URL.Path, time.Time{}, bytes.NewReader(content))
	}
	storage := httptest.NewServer(http.HandlerFunc(converted))
	defer storage.Close()
	platform := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if strings.HasSuffix(r.URL.Path, ".js") {
			http.Redirect(w, r, storage.URL+r.URL.Path+"?token=1", http.StatusFound)
		} else {
			converted(w, r)
		}
	}))
	defer platform.Close()

	b := open(t, platform.URL+"/13-your-own-problem.html")
	contains(t, b.cell(8).run(), "Temperature")
	contains(t, b.cell(8).bar(), "Ran in")
	for _, host := range []string{platform.URL, storage.URL} {
		own := b.ownCell().write(strings.ReplaceAll(requestingCell, "ADDRESS", host+"/out"))
		contains(t, own.run(), "fetch refused: true\nimport refused: true\neval refused: true")
	}
	time.Sleep(time.Second)
	if unknownRequests.Load() > 0 {
		t.Error("the reader's code made a request")
	}
}
