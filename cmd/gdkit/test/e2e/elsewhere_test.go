package e2e

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

// moduleFromGit returns settings under which Go gets gdkit from a git repository of the
// files as they now stand, and every other module from those already downloaded.
func moduleFromGit(t *testing.T) (env []string) {
	git := testenv.Tool(t, "git")
	repository := filepath.Join(t.TempDir(), "gdkit.git")
	succeeds(t, exec.Command(git, "init", "--quiet", "--bare", "--initial-branch=main", repository))
	gitOnClone := func(args ...string) {
		args = append([]string{"--git-dir", repository, "--work-tree", "."}, args...)
		succeeds(t, commandIn(testenv.Root(), nil, git, args...))
	}
	gitOnClone("add", "--all")
	gitOnClone("-c", "user.name=test", "-c", "user.email=test@example.invalid",
		"commit", "--quiet", "--message=test")
	downloads := filepath.Join(goEnv(t, "GOMODCACHE"), "cache", "download")
	return []string{
		"GOPROXY=" + fileURL(downloads),
		"GOPRIVATE=github.com/gdkit-go/gdkit",
		"GONOPROXY=github.com/gdkit-go/gdkit",
		"GOSUMDB=off",
		"GOWORK=off",
		"GOMODCACHE=" + t.TempDir(),
		"GOFLAGS=-modcacherw -trimpath",
		"GIT_ALLOW_PROTOCOL=file",
		"GIT_CONFIG_COUNT=1",
		fmt.Sprintf("GIT_CONFIG_KEY_0=url.%s.insteadOf", fileURL(repository)),
		"GIT_CONFIG_VALUE_0=https://github.com/gdkit-go/gdkit",
	}
}

func TestAnotherModuleGetsGdkitFromGit(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	env := moduleFromGit(t)
	dir := filepath.Join(t.TempDir(), "my project")
	readme := readFile(filepath.Join(testenv.Root(), "README.md"))
	program := regexp.MustCompile("(?s)```go\n(package main.*?)```").FindStringSubmatch(readme)
	testenv.WriteFile(t, filepath.Join(dir, "main.go"), program[1])
	succeeds(t, commandIn(dir, env, "go", "mod", "init", "mine"))
	succeeds(t, commandIn(dir, env, "go", "get", "github.com/gdkit-go/gdkit@main"))
	contains(t, succeeds(t, commandIn(dir, env, "go", "run", "-mod=mod", ".")), "converged")
	contains(t, readFile(filepath.Join(dir, "lasso.svg")), "<svg", "bmi")

	// What the command embeds must survive being packed as a module.
	const command = "github.com/gdkit-go/gdkit/cmd/gdkit"
	succeeds(t, commandIn(dir, append(env, "GOBIN="+dir), "go", "install", "-mod=mod", command))
	installed := filepath.Join(dir, "gdkit")
	contains(t, succeeds(t, commandIn(dir, nil, installed, "version")), "gdkit v0.0.0-")
	notebook := testenv.Notebook(t, testenv.SetUp, "%%\nshow.Display(objective.PLQ().Value([]float64{2}))")
	cache := t.TempDir()
	offline := []string{"GOPROXY=off", "GDKIT_CACHE=" + cache}
	contains(t, succeeds(t, commandIn(dir, offline, installed, "run", notebook)), "2.75")
	if kept := must(filepath.Glob(filepath.Join(cache, "cells", "*", "cell-*"))); len(kept) != 2 {
		t.Errorf("the command kept the programs %v of two cells", kept)
	}
}
