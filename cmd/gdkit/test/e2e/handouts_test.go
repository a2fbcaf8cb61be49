package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

func pagesOfTheCourse() []string { return must(filepath.Glob(filepath.Join(course(), "*.html"))) }

func TestAnInstalledCommandBuildsTheCourse(t *testing.T) {
	t.Parallel()
	notebooks := must(filepath.Glob(filepath.Join(testenv.Root(), "notebooks", "*.ipynb")))
	if pages := pagesOfTheCourse(); len(pages) != 18 {
		t.Errorf("there are %d pages", len(pages))
	}
	if pictures := strings.Count(text(filepath.Join(course(), "index.html")), "<img "); pictures != len(notebooks) {
		t.Errorf("the index has %d pictures for %d notebooks", pictures, len(notebooks))
	}
	contains(t, text(filepath.Join(course(), "index.html")), "02-subgradients.html", "playground.html")
	contains(t, text(filepath.Join(course(), "09-lasso.html")), `rel="prev" href="./08-plq-finite-termination.html"`, "798767")
	if size := len(text(filepath.Join(course(), "playground.html"))); size > 2_500_000 {
		t.Errorf("the playground has %d bytes", size)
	}
}

func TestEveryHandoutInABrowser(t *testing.T) {
	t.Parallel()
	for _, file := range pagesOfTheCourse() {
		name := strings.TrimSuffix(filepath.Base(file), ".html")
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			b := openHandout(t, fileURL(file))
			b.await(`() => !document.querySelector(".gdkit-asleep, [aria-busy=true]") && [...document.images].every((i) => i.naturalWidth > 0)`)
			b.checkFirstScreen(name < "13") // the notebooks that teach a method or a theorem
			for _, link := range b.MustEval(`() => [...document.links].filter((a) => a.protocol === "file:").map((a) => [a.pathname, a.hash.slice(1)].map(decodeURIComponent))`).Arr() {
				target, err := os.ReadFile(link.Get("0").Str())
				id := strings.ReplaceAll(link.Get("1").Str(), "'", "&#39;")
				isScene := filepath.Base(link.Get("0").Str()) == "playground.html" && strings.HasPrefix(id, "v=1&")
				if err != nil || id != "" && !isScene && !strings.Contains(string(target), ` id="`+id+`"`) {
					t.Errorf("the link to %v leads nowhere", link)
				}
			}
			if took := b.MustEval(medianFrame).Num(); took > 0 {
				t.Logf("the median frame of the widget takes %.1f ms", took)
			}
			b.MustEval(`() => document.querySelectorAll("details").forEach((d) => d.open = true)`)
			b.keepPicture(name)
			b.useTheme("dark")
			b.keepPicture(name + "-dark")
			b.checkFitsAPhone()
			b.keepPicture(name + "-phone")
			b.audit()
			b.useTheme("light")
			b.audit("color-contrast")
		})
	}
}

// medianFrame moves every control of the page's widgets through its positions, and throws if one changes nothing.
const medianFrame = `() => {
	const times = [];
	for (const input of document.querySelectorAll(".gdkit-control :is(input, select)")) {
		const frame = input.closest(".gdkit-widget").querySelector(".gdkit-frame"), seen = new Set(), first = input.value;
		const move = (position) => {
			const began = performance.now();
			if (input.type === "checkbox") input.click();
			else input.value = position;
			input.dispatchEvent(new Event("input"));
			frame.getBoundingClientRect();
			times.push(performance.now() - began);
			seen.add(frame.innerHTML);
		};
		for (let i = 0; i < (input.options?.length ?? (input.max ? +input.max + 1 : 1)); i++) move(i);
		move(first);
		if (seen.size < 2) throw new Error(input.ariaLabel + " changes nothing");
	}
	return times.sort((a, b) => a - b)[times.length >> 1] ?? 0;
}`
