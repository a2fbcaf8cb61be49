package compiler

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"unicode/utf16"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/publish"
	"github.com/gdkit-go/gdkit/internal/output/pack"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

func TestAFolderKeepsWhatSomePageNeeds(t *testing.T) {
	out := t.TempDir()
	cache := t.TempDir()
	dir := filepath.Join(out, "compiler")
	var made atomic.Int32 // parts are made concurrently
	write := func(page string, contents ...string) {
		f := newFolder(out, cache)
		m := manifest{Format: manifestFormat}
		for _, content := range contents {
			name := f.add(content, func() ([]byte, error) {
				made.Add(1)
				return []byte(content), nil
			})
			m.Parts = append(m.Parts, name)
		}
		f.pages[page+".js"] = m
		testenv.WriteFile(t, filepath.Join(out, page+".html"), "")
		if err := f.write(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	holds := func(contents ...string) {
		t.Helper()
		var want []string
		for _, content := range contents {
			want = append(want, filepath.Join(dir, "parts", partName(content)+".js"))
		}
		slices.Sort(want)
		got, _ := filepath.Glob(filepath.Join(dir, "parts", "*.js"))
		if !slices.Equal(got, want) {
			t.Errorf("it has %v, want the parts of %q", got, contents)
		}
	}
	write("one", "shared", "old")
	theirs := filepath.Join(dir, "theirs.js")
	if err := os.WriteFile(theirs, []byte("someone's own"), 0o644); err != nil {
		t.Fatal(err)
	}
	write("two", "shared", "two's")
	holds("shared", "old", "two's")
	write("one", "shared", "new")
	holds("shared", "new", "two's")
	os.Remove(filepath.Join(out, "two.html"))
	write("one", "shared", "new")
	holds("shared", "new")
	if _, err := os.Stat(theirs); err != nil || made.Load() != 4 {
		t.Errorf("a part should be made once, and someone else's file stay: %d, %v", made.Load(), err)
	}

	whole, _ := os.ReadFile(partPath(dir, partName("new")))
	if err := os.Truncate(filepath.Join(cache, "compiler", partName("new")), 20); err != nil {
		t.Fatal(err)
	}
	write("one", "shared", "new")
	if now, _ := os.ReadFile(partPath(dir, partName("new"))); !bytes.Equal(now, whole) {
		t.Error("a part that was damaged in the cache was handed out")
	}
}

func TestAPartHasNoLineEndsAndIsHardlyLargerThanItsData(t *testing.T) {
	data := make([]byte, 1<<20)
	if _, err := rand.NewChaCha8([32]byte{}).Read(data); err != nil {
		t.Fatal(err)
	}
	script := encode(data)
	if bytes.ContainsAny(script, "\r\n") || len(script) > len(data)*101/100 {
		t.Errorf("%d bytes became %d, with a line end at %d",
			len(data), len(script), bytes.IndexAny(script, "\r\n"))
	}
}

// This is how release 230bea8 wrote its folder. Every later one must read it; never change it.
func TestAFolderOfTheFirstFormatLosesOnlyWhatIsWithdrawn(t *testing.T) {
	const (
		library = "1111111111111111"
		archive = "2222222222222222"
		marks   = "3333333333333333"
		rain    = "4444444444444444"
	)
	const format = `document.currentScript.delivered = ` +
		`{"Version":"old","Library":%q,"Files":{"x.csv":%q},"Parts":[%[1]q,%[3]q,%q,%q]}`
	out := t.TempDir()
	dir := filepath.Join(out, "compiler")
	for page, file := range map[string]string{"mine": marks, "other": rain} {
		testenv.WriteFile(t, filepath.Join(out, page+".html"), "")
		content := fmt.Sprintf(format, library, file, archive, marks, rain)
		testenv.WriteFile(t, filepath.Join(dir, page+".js"), content)
	}
	for _, name := range []string{archive, marks, rain} {
		testenv.WriteFile(t, partPath(dir, name), "")
	}
	zipped := pack.Gzip([]byte(`{"Packages":{"fmt":{"Part":"` + archive + `"}}}`))
	characters := utf16.Encode([]rune("\ufeffdocument.currentScript.delivered = {length: 1, text: \""))
	for pair := range slices.Chunk(append(zipped, make([]byte, len(zipped)%2)...), 2) {
		// The format lets any character be escaped.
		characters = append(characters, '~', binary.LittleEndian.Uint16(pair)^0x4000)
		if last := len(characters) - 1; characters[last] == '~' {
			characters = append(characters[:last-1], '~'^0x4000)
		}
	}
	script, _ := binary.Append(nil, binary.LittleEndian, append(characters, '"', '}', ';', '\n'))
	testenv.WriteFile(t, partPath(dir, library), string(script))

	noFiles := publish.Declarations{&nbformat.Notebook{Path: "mine.ipynb"}: nil}
	warnings, err := RenewData(t.Context(), out, noFiles)
	const warning = "other.html is from an earlier gdkit, and still hands out x.csv"
	if err != nil || len(warnings) != 1 || !strings.Contains(warnings[0].Error(), warning) {
		t.Errorf("warnings %v, error %v", warnings, err)
	}
	got, _ := filepath.Glob(partPath(dir, "*"))
	want := []string{partPath(dir, library), partPath(dir, archive), partPath(dir, rain)}
	if !slices.Equal(got, want) {
		t.Errorf("it has %v", got)
	}
}
