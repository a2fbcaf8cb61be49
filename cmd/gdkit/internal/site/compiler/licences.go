package compiler

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

const (
	licenceFile    = "LICENSES.txt"
	licenceOpening = "This folder holds Go's compiler, linker and standard library, gdkit, and packages that"
)

var licenceName = regexp.MustCompile(`(?i)^(third_party_)?(licen[sc]es?|copying|notice|patents)([-_.]|$)`)

// credit notes where the licences of a package may be: in its folder, or in one above it in its module.
func (f *folder) credit(p listed) {
	path := p.ImportPath
	for dir := p.Dir; path != "." && dir != filepath.Dir(dir); dir, path = filepath.Dir(dir), filepath.Dir(path) {
		if f.credited[dir] = path; p.Module != nil && dir == p.Module.Dir {
			f.credited[dir] = strings.TrimSpace(p.Module.Path + " " + p.Module.Version)
			return
		}
	}
}

// licences returns the text of each licence once, beneath the names of all that it covers.
func (f *folder) licences(goRoot string) (string, error) {
	f.credited[goRoot] = "Go"
	covered := map[string][]string{}
	for dir, owner := range f.credited {
		entries, err := os.ReadDir(dir)
		for _, entry := range entries {
			if err != nil || !licenceName.MatchString(entry.Name()) || filepath.Ext(entry.Name()) == ".go" {
				continue
			}
			err = fs.WalkDir(os.DirFS(dir), entry.Name(), func(name string, entry fs.DirEntry, err error) error {
				if err != nil || entry.IsDir() {
					return err
				}
				text, err := os.ReadFile(filepath.Join(dir, name))
				covered[string(text)] = append(covered[string(text)], owner+": "+name)
				return err
			})
		}
		if err != nil {
			return "", err
		}
	}
	var sections []string
	for text := range covered {
		slices.Sort(covered[text])
		sections = append(sections, fmt.Sprintf("%s\n%s\n\n%s\n", strings.Repeat("=", 72), strings.Join(slices.Compact(covered[text]), "\n"), text))
	}
	slices.Sort(sections)
	return licenceOpening + "\ngdkit or a notebook imports, all compiled. These are their licences.\n\n" +
		strings.Join(sections, ""), nil
}
