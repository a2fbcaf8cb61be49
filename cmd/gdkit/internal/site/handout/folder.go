package handout

import (
	"bytes"
	"errors"
	"fmt"
	"html"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"
)

// A folder is what earlier builds have left where the pages go.
type folder struct {
	pages map[string]existingPage // by file
	index index                   // it lists every one of the pages, and no other
}

type existingPage struct {
	title        string
	identity     string // empty if it has none
	hasSolutions bool
}

var (
	titleElement    = regexp.MustCompile(`(?s)<title>(.*?)</title>`)
	identityElement = regexp.MustCompile(`<meta name="gdkit-handout" content="([0-9a-f]+)">`)
)

// readFolder looks only at the files that gdkit wrote.
func readFolder(dir string) (folder, error) {
	f := folder{pages: map[string]existingPage{}}
	entries, err := os.ReadDir(dir)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return f, err
	}
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) != ".html" {
			continue
		}
		content, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		if err != nil || !generatedHead.Match(content) {
			continue
		}
		if entry.Name() == IndexFile {
			f.index = parseIndex(content)
		} else {
			f.pages[entry.Name()] = existingPage{
				title:        html.UnescapeString(firstGroup(titleElement, content)),
				identity:     firstGroup(identityElement, content),
				hasSolutions: bytes.Contains(content, []byte(`<details class="solution">`)),
			}
		}
	}
	f.matchIndexToPages()
	return f, nil
}

func firstGroup(pattern *regexp.Regexp, content []byte) string {
	if found := pattern.FindSubmatch(content); found != nil {
		return string(found[1])
	}
	return ""
}

// matchIndexToPages drops the entries of pages that are gone, and adds cards for unlisted pages.
func (f *folder) matchIndexToPages() {
	gone := func(file string) bool {
		_, there := f.pages[file]
		return !there
	}
	f.index.Extras = slices.DeleteFunc(f.index.Extras, func(e Extra) bool { return gone(e.File) })
	f.index.cards = slices.DeleteFunc(f.index.cards, func(c card) bool { return gone(c.File) })
	for _, file := range slices.Sorted(maps.Keys(f.pages)) {
		if !hasExtra(f.index.Extras, file) && cardIndex(f.index.cards, file) < 0 {
			f.index.cards = insertByName(f.index.cards, card{File: file, Title: f.pages[file].title})
		}
	}
}

func hasExtra(extras []Extra, file string) bool {
	return slices.ContainsFunc(extras, func(e Extra) bool { return e.File == file })
}

func cardIndex(cards []card, file string) int {
	return slices.IndexFunc(cards, func(c card) bool { return c.File == file })
}

// insertByName inserts a card in numeric order of the files, so that week2 precedes week10.
func insertByName(cards []card, c card) []card {
	order := collate.New(language.Und, collate.Numeric)
	at := slices.IndexFunc(cards, func(other card) bool {
		return order.CompareString(other.File, c.File) > 0
	})
	if at < 0 {
		at = len(cards)
	}
	return slices.Insert(cards, at, c)
}

// mergeCards returns the existing cards with the new ones, which keep their order among themselves.
func mergeCards(existing, built []card) []card {
	all := slices.Clone(existing)
	for _, c := range built {
		if cardIndex(all, c.File) < 0 {
			all = insertByName(all, c)
		}
	}
	// The new cards take the places of their files, in their own order.
	next := 0
	for i, c := range all {
		if cardIndex(built, c.File) >= 0 {
			all[i] = built[next]
			next++
		}
	}
	return all
}

// checkReplaceable names each of the files that is in dir, and is not as gdkit wrote it.
func checkReplaceable(dir string, files []string) error {
	var problems []string
	for _, file := range files {
		path := filepath.Join(dir, file)
		if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
			continue
		}
		content, err := os.ReadFile(path)
		switch {
		case err != nil:
			problems = append(problems, err.Error())
		case !generatedHead.Match(content):
			problems = append(problems, path+" is there already, and gdkit did not write it")
		case changedByHand(content):
			problems = append(problems, path+" has been changed since gdkit wrote it")
		}
	}
	if problems == nil {
		return nil
	}
	return fmt.Errorf("%s\nNothing is written. "+
		"Move or delete what is in the way, or give --out another folder",
		strings.Join(problems, "\n"))
}
