package e2e

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

// published returns settings under which Go gets gdkit from a git repository of the
// files as they now stand, and every other module from those already downloaded.
func published(t *testing.T) (env []string) {
	git, repository := testenv.Tool(t, "git"), filepath.Join(t.TempDir(), "gdkit.git")
	succeeds(t, exec.Command(git, "init", "--quiet", "--bare", "--initial-branch=main", repository))
	for _, args := range [][]string{{"add", "--all"}, {"-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "--quiet", "--message=test"}} {
		succeeds(t, in(testenv.Root(), nil, git, append([]string{"--git-dir", repository, "--work-tree", "."}, args...)...))
	}
	downloads := filepath.Join(strings.TrimSpace(succeeds(t, exec.Command("go", "env", "GOMODCACHE"))), "cache", "download")
	return []string{
		"GOPROXY=" + fileURL(downloads), "GOPRIVATE=github.com/gdkit-go/gdkit", "GONOPROXY=github.com/gdkit-go/gdkit", "GOSUMDB=off", "GOWORK=off",
		"GOMODCACHE=" + t.TempDir(), "GOFLAGS=-modcacherw -trimpath", "GIT_ALLOW_PROTOCOL=file",
		"GIT_CONFIG_COUNT=1", fmt.Sprintf("GIT_CONFIG_KEY_0=url.%s.insteadOf", fileURL(repository)), "GIT_CONFIG_VALUE_0=https://github.com/gdkit-go/gdkit",
	}
}

func TestAnotherModuleGetsGdkitFromGit(t *testing.T) {
	t.Parallel()
	env, dir := published(t), filepath.Join(t.TempDir(), "my project")
	program := regexp.MustCompile("(?s)```go\n(package main.*?)```").FindStringSubmatch(text(filepath.Join(testenv.Root(), "README.md")))
	machine{t: t}.write(filepath.Join(dir, "main.go"), program[1])
	succeeds(t, in(dir, env, "go", "mod", "init", "mine"))
	succeeds(t, in(dir, env, "go", "get", "github.com/gdkit-go/gdkit@main"))
	contains(t, succeeds(t, in(dir, env, "go", "run", "-mod=mod", ".")), "converged")
	contains(t, text(filepath.Join(dir, "lasso.svg")), "<svg", "bmi")

	// What the command embeds must survive being packed as a module.
	succeeds(t, in(dir, append(env, "GOBIN="+dir), "go", "install", "-mod=mod", "github.com/gdkit-go/gdkit/cmd/gdkit"))
	contains(t, succeeds(t, in(dir, nil, filepath.Join(dir, "gdkit"), "version")), "gdkit v0.0.0-")
	notebook := testenv.Notebook(t, testenv.SetUp, "%%\nshow.Display(objective.PLQ().Value([]float64{2}))")
	cache := t.TempDir()
	contains(t, succeeds(t, in(dir, []string{"GOPROXY=off", "GDKIT_CACHE=" + cache}, filepath.Join(dir, "gdkit"), "run", notebook)), "2.75")
	if kept := must(filepath.Glob(filepath.Join(cache, "cells", "*", "cell-*"))); len(kept) != 2 {
		t.Errorf("the command kept the programs %v of two cells", kept)
	}
}
