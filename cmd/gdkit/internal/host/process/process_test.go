//go:build unix

package process

import (
	"os"
	"os/exec"
	"path/filepath"
	"syscall"
	"testing"
	"time"
)

// The test starts itself again, as the process that is killed.
func TestDraftsGoWhenTheirWriterIsKilled(t *testing.T) {
	if dir := os.Getenv("GDKIT_TEST_DRAFTS"); dir != "" {
		if cancel, err := RemoveIfKilled(filepath.Join(dir, "finished")); err == nil {
			cancel()
		}
		if _, err := RemoveIfKilled(filepath.Join(dir, "draft [")); err == nil {
			_ = syscall.Kill(os.Getpid(), syscall.SIGKILL)
		}
		return
	}
	dir := t.TempDir()
	for _, name := range []string{"draft [1", "draft [2", "draft", "finished"} {
		if err := os.WriteFile(filepath.Join(dir, name), nil, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	writer := exec.Command(os.Args[0], "-test.run="+t.Name())
	writer.Env = append(os.Environ(), "GDKIT_TEST_DRAFTS="+dir)
	if err := writer.Run(); err == nil {
		t.Fatal("it was not killed")
	}
	for deadline := time.Now().Add(10 * time.Second); ; time.Sleep(10 * time.Millisecond) {
		left, _ := os.ReadDir(dir)
		if len(left) == 2 && left[0].Name() == "draft" && left[1].Name() == "finished" {
			return
		}
		if time.Now().After(deadline) {
			t.Fatal("the folder holds", left)
		}
	}
}
