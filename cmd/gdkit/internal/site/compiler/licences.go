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

// addLicenceDirs records where the licences of a package may be: in its folder, or in one above
// it in its module.
func (f *folder) addLicenceDirs(p listedPackage) {
	dir := p.Dir
	path := p.ImportPath
	for path != "." && dir != filepath.Dir(dir) {
		if p.Module != nil && dir == p.Module.Dir {
			f.licenceDirs[dir] = strings.TrimSpace(p.Module.Path + " " + p.Module.Version)
			return
		}
		f.licenceDirs[dir] = path
		dir = filepath.Dir(dir)
		path = filepath.Dir(path)
	}
}

// writeLicences writes the text of each licence once, beneath the names of all that it covers.
func (f *folder) writeLicences(goRoot string) error {
	f.licenceDirs[goRoot] = "Go"
	covered := map[string][]string{} // by the text of the licence
	for dir, owner := range f.licenceDirs {
		texts, err := readLicences(dir)
		if err != nil {
			return err
		}
		for name, text := range texts {
			covered[text] = append(covered[text], owner+": "+name)
		}
	}
	rule := strings.Repeat("=", 72)
	var sections []string
	for text, names := range covered {
		slices.Sort(names)
		heading := strings.Join(slices.Compact(names), "\n")
		sections = append(sections, fmt.Sprintf("%s\n%s\n\n%s\n", rule, heading, text))
	}
	slices.Sort(sections)
	content := licenceOpening +
		"\ngdkit or a notebook imports, all compiled. These are their licences.\n\n" +
		strings.Join(sections, "")
	return writeIfChanged(filepath.Join(f.dir, licenceFile), []byte(content))
}

// readLicences returns the licences in a folder, by their paths from it. Some modules keep theirs
// in a subfolder such as LICENSES.
func readLicences(dir string) (map[string]string, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	texts := map[string]string{}
	read := func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		text, err := os.ReadFile(filepath.Join(dir, name))
		texts[name] = string(text)
		return err
	}
	for _, entry := range entries {
		if !licenceName.MatchString(entry.Name()) || filepath.Ext(entry.Name()) == ".go" {
			continue
		}
		if err := fs.WalkDir(os.DirFS(dir), entry.Name(), read); err != nil {
			return nil, err
		}
	}
	return texts, nil
}
