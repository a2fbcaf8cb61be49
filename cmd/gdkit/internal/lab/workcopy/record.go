package workcopy

import (
	_ "embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gdkit-go/gdkit/internal/output/safefile"
)

const (
	recordName    = ".gdkit-course.json"
	recordVersion = 1
)

// The first release made copies with no record. This is the one that they would have had.
//
//go:embed unrecorded.json
var unrecorded []byte

// A record says which version of each of the course's files the copy was last given.
type record struct {
	Version int                `json:"version"`
	Files   map[string]version `json:"files"`
}

// A version is a file as the course had it. A record may have only the digest.
type version struct {
	digest
	Sections []section `json:"sections,omitempty"`
	// Offered is the work digest of the newer file that was put beside an edited one.
	Offered string `json:"offered,omitempty"`
}

func versionOf(content []byte) version {
	return version{digest: digestOf(content), Sections: sectionsOf(content)}
}

// updatedTo returns the version that follows v. Usually the file is the same, and is not parsed
// again.
func (v version) updatedTo(content []byte) version {
	if v.File == hash(content) && v.Sections != nil {
		return v
	}
	next := versionOf(content)
	next.Offered = v.Offered
	return next
}

func firstRelease() (r record) {
	if err := json.Unmarshal(unrecorded, &r); err != nil {
		panic(err) // it is embedded, so any test would meet this
	}
	return r
}

func hasRecord(dir string) bool { return exists(filepath.Join(dir, recordName)) }

func readRecord(dir string) (r record, err error) {
	path := filepath.Join(dir, recordName)
	data, err := os.ReadFile(path)
	switch {
	case errors.Is(err, fs.ErrNotExist) && firstRelease().filesIn(dir) == 0:
		return record{recordVersion, map[string]version{}}, nil
	case errors.Is(err, fs.ErrNotExist):
		return firstRelease(), nil
	case err != nil:
		return r, err
	}
	if err := json.Unmarshal(data, &r); err != nil || !r.valid() {
		return r, fmt.Errorf("%s is damaged, or from a later gdkit; "+
			`delete it and run "gdkit course --dir" on that folder, which loses none of your work`,
			path)
	}
	return r, nil
}

func (r record) valid() bool {
	for name := range r.Files {
		if !filepath.IsLocal(name) {
			return false
		}
	}
	return r.Version == recordVersion && r.Files != nil
}

// filesIn counts the recorded files that dir has.
func (r record) filesIn(dir string) (count int) {
	for name := range r.Files {
		if exists(filepath.Join(dir, name)) {
			count++
		}
	}
	return count
}

// isUntouched reports whether a file's content has none of the student's work.
func (r record) isUntouched(name string, content []byte) bool {
	return digestOf(content).Work == r.Files[name].Work
}

func (r record) write(dir string) error {
	return safefile.WriteJSON(filepath.Join(dir, recordName), r, " ")
}
