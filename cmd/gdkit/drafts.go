package main

import (
	"path/filepath"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/process"
	"github.com/gdkit-go/gdkit/internal/output/safefile"
)

// withDraftCleanup calls work, which writes into the folders.
// If gdkit is killed meanwhile, no half-written file stays there.
func withDraftCleanup(dirs []string, work func() error) error {
	for _, dir := range dirs {
		safefile.RemoveOldDrafts(dir)
		cancel, err := process.RemoveIfKilled(filepath.Join(dir, safefile.DraftPrefix()))
		if err != nil {
			return err
		}
		defer cancel()
	}
	return work()
}
