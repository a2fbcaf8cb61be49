package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func pagesOfTheCourse(t *testing.T) []string {
	return must(filepath.Glob(filepath.Join(course(t), "*.html")))
}

func TestAnInstalledCommandBuildsTheCourse(t *testing.T) {
	t.Parallel()
	notebooks := must(filepath.Glob(notebookPath("*.ipynb")))
	if pages := pagesOfTheCourse(t); len(pages) != 18 {
		t.Errorf("there are %d pages", len(pages))
	}
	index := readFile(filepath.Join(course(t), "index.html"))
	if pictures := strings.Count(index, "<img "); pictures != len(notebooks) {
		t.Errorf("the index has %d pictures for %d notebooks", pictures, len(notebooks))
	}
	contains(t, index, "02-subgradients.html", "playground.html")
	lasso := readFile(filepath.Join(course(t), "09-lasso.html"))
	contains(t, lasso, `rel="prev" href="./08-plq-finite-termination.html"`, "798767")
	if size := len(readFile(filepath.Join(course(t), "playground.html"))); size > 2_500_000 {
		t.Errorf("the playground has %d bytes", size)
	}
}

func TestEveryHandoutInABrowser(t *testing.T) {
	t.Parallel()
	for _, file := range pagesOfTheCourse(t) {
		name := strings.TrimSuffix(filepath.Base(file), ".html")
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			b := openHandout(t, fileURL(file))
			b.checkLinks()
			b.checkHandout(name)
		})
	}
}

// This is the one page of the course that is opened without the long tests.
func TestAHandoutOfTheCourseInABrowser(t *testing.T) {
	t.Parallel()
	out := t.TempDir()
	const name = "03-gradient-descent"
	succeeds(t, gdkit("handouts", "--no-compiler", "--out", out, notebookPath(name+".ipynb")))
	openHandout(t, fileURL(filepath.Join(out, name+".html"))).checkHandout(name)
}

// checkHandout tests a page's figures, widgets, layout and accessibility.
func (b *tab) checkHandout(name string) {
	b.await(`() => !document.querySelector(".gdkit-asleep, [aria-busy=true]") &&
		[...document.images].every((i) => i.naturalWidth > 0)`)
	b.checkFirstScreen(name < "13") // the notebooks that teach a method or a theorem
	if times := b.MustEval(moveControls).Arr(); len(times) > 0 {
		b.t.Logf("the median frame of the widget takes %.1f ms", times[len(times)/2].Num())
	}
	b.MustEval(`() => document.querySelectorAll("details").forEach((d) => d.open = true)`)
	b.screenshot(name)
	b.useTheme("dark")
	b.screenshot(name + "-dark")
	b.checkFitsAPhone()
	b.screenshot(name + "-phone")
	b.audit()
	b.useTheme("light")
	b.audit("color-contrast")
}

// checkLinks requires that each link to a local file leads to one, and to an element of it.
func (b *tab) checkLinks() {
	links := b.MustEval(`() => [...document.links]
		.filter((a) => a.protocol === "file:")
		.map((a) => [a.pathname, a.hash.slice(1)].map(decodeURIComponent))`)
	for _, link := range links.Arr() {
		path := link.Get("0").Str()
		id := strings.ReplaceAll(link.Get("1").Str(), "'", "&#39;")
		isScene := filepath.Base(path) == "playground.html" && strings.HasPrefix(id, "v=1&")
		target, err := os.ReadFile(path)
		if err != nil || id != "" && !isScene && !strings.Contains(string(target), ` id="`+id+`"`) {
			b.t.Errorf("the link to %v leads nowhere", link)
		}
	}
}

// moveControls moves every control of the page's widgets through its positions, and throws if
// one changes nothing. It returns how many milliseconds each move took, shortest first.
const moveControls = `() => {
	const times = [];
	for (const input of document.querySelectorAll(".gdkit-control :is(input, select)")) {
		const frame = input.closest(".gdkit-widget").querySelector(".gdkit-frame");
		const seen = new Set();
		const first = input.value;
		const move = (position) => {
			const began = performance.now();
			if (input.type === "checkbox") input.click();
			else input.value = position;
			input.dispatchEvent(new Event("input"));
			frame.getBoundingClientRect();
			times.push(performance.now() - began);
			seen.add(frame.innerHTML);
		};
		const positions = input.options?.length ?? (input.max ? +input.max + 1 : 1);
		for (let i = 0; i < positions; i++) move(i);
		move(first);
		if (seen.size < 2) throw new Error(input.ariaLabel + " changes nothing");
	}
	return times.sort((a, b) => a - b);
}`
