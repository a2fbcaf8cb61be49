package compiler

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/nbformat"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/publish"
	"github.com/gdkit-go/gdkit/internal/output/pack"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

func TestAFolderKeepsWhatSomePageNeeds(t *testing.T) {
	out, cache, made := t.TempDir(), t.TempDir(), 0
	write := func(page string, contents ...string) {
		f := newFolder(out, cache)
		m := manifest{Format: manifestFormat}
		for _, content := range contents {
			m.Parts = append(m.Parts, f.add(content, func() ([]byte, error) { made++; return []byte(content), nil }))
		}
		f.pages[page+".js"] = m
		if err := errors.Join(os.WriteFile(filepath.Join(out, page+".html"), nil, 0o644), f.write(t.Context())); err != nil {
			t.Fatal(err)
		}
	}
	holds := func(contents ...string) {
		t.Helper()
		var want []string
		for _, content := range contents {
			want = append(want, filepath.Join(out, "compiler", "parts", partName(content)+".js"))
		}
		if got, _ := filepath.Glob(filepath.Join(out, "compiler", "parts", "*.js")); !slices.Equal(got, slices.Sorted(slices.Values(want))) {
			t.Errorf("it has %v, want the parts of %q", got, contents)
		}
	}
	write("one", "shared", "old")
	theirs := filepath.Join(out, "compiler", "theirs.js")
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
	if _, err := os.Stat(theirs); err != nil || made != 4 {
		t.Errorf("a part should be made once, and a stranger's file stay: %d, %v", made, err)
	}

	whole, _ := os.ReadFile(partPath(filepath.Join(out, "compiler"), partName("new")))
	if err := os.Truncate(filepath.Join(cache, "compiler", partName("new")), 20); err != nil {
		t.Fatal(err)
	}
	write("one", "shared", "new")
	if now, _ := os.ReadFile(partPath(filepath.Join(out, "compiler"), partName("new"))); !bytes.Equal(now, whole) {
		t.Error("a part that was damaged in the cache was handed out")
	}
}

func TestAPartHasNoLineEndsAndIsHardlyLargerThanItsData(t *testing.T) {
	data := make([]byte, 1<<20)
	if _, err := rand.NewChaCha8([32]byte{}).Read(data); err != nil {
		t.Fatal(err)
	}
	if script := encode(data); bytes.ContainsAny(script, "\r\n") || len(script) > len(data)*101/100 {
		t.Errorf("%d bytes became %d, with a line end at %d", len(data), len(script), bytes.IndexAny(script, "\r\n"))
	}
}

// This is how release 230bea8 wrote its folder. Every later one must read it; never change it.
func TestAFolderOfTheFirstFormatLosesOnlyWhatIsWithdrawn(t *testing.T) {
	const library, archive, marks, rain = "1111111111111111", "2222222222222222", "3333333333333333", "4444444444444444"
	out := t.TempDir()
	dir := filepath.Join(out, "compiler")
	for page, file := range map[string]string{"mine": marks, "other": rain} {
		testenv.WriteFile(t, filepath.Join(out, page+".html"), "")
		testenv.WriteFile(t, filepath.Join(dir, page+".js"), fmt.Sprintf(
			`document.currentScript.delivered = {"Version":"old","Library":%q,"Files":{"x.csv":%q},"Parts":[%[1]q,%[3]q,%q,%q]}`, library, file, archive, marks, rain))
	}
	for _, name := range []string{archive, marks, rain} {
		testenv.WriteFile(t, partPath(dir, name), "")
	}
	zipped := pack.Gzip([]byte(`{"Packages":{"fmt":{"Part":"` + archive + `"}}}`))
	characters := utf16.Encode([]rune("\ufeffdocument.currentScript.delivered = {length: 1, text: \""))
	for pair := range slices.Chunk(append(zipped, make([]byte, len(zipped)%2)...), 2) {
		characters = append(characters, '~', binary.LittleEndian.Uint16(pair)^0x4000) // any character could be escaped
		if last := len(characters) - 1; characters[last] == '~' {
			characters = append(characters[:last-1], '~'^0x4000)
		}
	}
	script, _ := binary.Append(nil, binary.LittleEndian, append(characters, '"', '}', ';', '\n'))
	testenv.WriteFile(t, partPath(dir, library), string(script))

	warnings, err := RenewData(t.Context(), out, publish.Declarations{&nbformat.Notebook{Path: "mine.ipynb"}: nil})
	if err != nil || len(warnings) != 1 || !strings.Contains(warnings[0].Error(), "other.html is from an earlier gdkit, and still hands out x.csv") {
		t.Errorf("warnings %v, error %v", warnings, err)
	}
	got, _ := filepath.Glob(partPath(dir, "*"))
	if want := []string{partPath(dir, library), partPath(dir, archive), partPath(dir, rain)}; !slices.Equal(got, want) {
		t.Errorf("it has %v", got)
	}
}
