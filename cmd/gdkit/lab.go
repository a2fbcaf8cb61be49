package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"github.com/gdkit-go/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/internal/lab"
)

const courseCopy = "gdkit-course"

func startLab(ctx context.Context, args []string) error {
	flags := flag.NewFlagSet("lab", flag.ContinueOnError)
	installOnly := flags.Bool("install-only", false, "set everything up, but do not start it")
	check := flags.Bool("check", false, "only report what is installed")
	hub := flags.Bool("jupyterhub", false, "also install JupyterHub's single-user server")
	noBrowser := flags.Bool("no-browser", false, "print the address, but open no browser")
	port := flags.Int("port", 0, "listen on this `PORT`, in place of the first that is free from 8888")
	dir := flags.String("dir", "", "work on a copy of the course in `DIR`; outside a clone the default is "+courseCopy)
	switch names, err := parse(flags, "[flags]", args); {
	case err != nil:
		return err
	case len(names) > 0:
		return misuse{fmt.Errorf("lab takes only flags, not %q", names[0])}
	case *port < 0 || *port > 65535:
		return misuse{fmt.Errorf("--port is %d; it must be from 1 to 65535", *port)}
	case runtime.GOOS == "windows":
		return errors.New("GoNB does not run on Windows itself; use WSL")
	}
	cache, err := source.Cache()
	if err != nil {
		return err
	}
	l := lab.Lab{Dir: filepath.Join(cache, "lab"), Hub: *hub, Out: os.Stdout}
	if *check {
		return l.Report(ctx)
	}
	var inClone bool
	if l.Source, inClone, err = source.Find(); err != nil {
		return err
	}
	if *installOnly {
		return l.Install(ctx)
	}
	if _, err := lab.FreePort(*port); err != nil { // better now than after the set-up
		return err
	}
	notebooks, err := workingFolder(l.Source, inClone, *dir)
	if err != nil {
		return err
	}
	if err := l.Install(ctx); err != nil {
		return err
	}
	if *port, err = lab.FreePort(*port); err != nil {
		return err
	}
	return l.Serve(ctx, notebooks, *port, !*noBrowser)
}

func workingFolder(module string, inClone bool, chosen string) (string, error) {
	course := filepath.Join(module, "notebooks")
	if inClone && chosen == "" {
		return course, nil
	}
	dir, err := filepath.Abs(cmp.Or(chosen, courseCopy))
	if err != nil {
		return "", err
	}
	if here := filepath.Dir(dir); chosen == "" && filepath.Base(here) == courseCopy {
		dir = here
	}
	fmt.Println("Your copy of the course is in", dir)
	return dir, lab.LayOut(os.DirFS(course), dir)
}
