package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"runtime"

	"github.com/gdkit-go/gdkit"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/lab"
)

// labFlags is the command line of "gdkit lab".
type labFlags struct {
	installOnly bool
	kernelOnly  bool
	register    bool
	unregister  bool
	check       bool
	hub         bool
	noBrowser   bool
	originals   bool
	port        int
	dir         string
}

func (f *labFlags) read(args []string) error {
	flags := flag.NewFlagSet("lab", flag.ContinueOnError)
	flags.BoolVar(&f.installOnly, "install-only", false, "set everything up, but do not start it")
	flags.BoolVar(&f.kernelOnly, "kernel-only", false,
		"set up only the kernel, for another Jupyter to serve")
	flags.BoolVar(&f.register, "register", false,
		"set up only the kernel, and add it to your own Jupyter and VS Code")
	flags.BoolVar(&f.unregister, "unregister", false, "undo --register")
	flags.BoolVar(&f.check, "check", false, "only report what is installed")
	flags.BoolVar(&f.hub, "jupyterhub", false, "also install JupyterHub's single-user server")
	flags.BoolVar(&f.noBrowser, "no-browser", false, "print the address, but open no browser")
	flags.BoolVar(&f.originals, "originals", false,
		"in a clone, work on its own notebooks and not on a copy")
	flags.IntVar(&f.port, "port", 0,
		"listen on this `PORT`, in place of the first that is free from 8888")
	flags.StringVar(&f.dir, "dir", "",
		"open `DIR`; one that is new or empty is given a copy of the course")
	names, err := parse(flags, "[flags]", args)
	switch {
	case err != nil:
		return err
	case len(names) > 0:
		return usageError{fmt.Errorf("lab takes only flags, not %q", names[0])}
	case f.port < 0 || f.port > 65535:
		return usageError{fmt.Errorf("--port is %d; it must be from 1 to 65535", f.port)}
	case f.originals && f.dir != "":
		return usageError{errors.New("--originals works on no copy, so it cannot go with --dir")}
	case f.register && f.unregister:
		return usageError{errors.New("give --register or --unregister, not both")}
	case f.hub && (f.kernelOnly || f.register):
		return usageError{errors.New("--jupyterhub installs a server, " +
			"so it cannot go with --kernel-only or --register")}
	case runtime.GOOS == "windows":
		return errors.New("GoNB does not run on Windows itself; use WSL")
	}
	return nil
}

func startLab(ctx context.Context, args []string) error {
	var f labFlags
	if err := f.read(args); err != nil {
		return err
	}
	cache, err := source.Cache()
	if err != nil {
		return err
	}
	l := lab.Lab{
		Dir:        filepath.Join(cache, "lab"),
		Hub:        f.hub,
		KernelOnly: f.kernelOnly || f.register,
		Out:        os.Stdout,
	}
	switch {
	case f.check:
		return l.Report(ctx)
	case f.unregister:
		return l.Unregister()
	}
	var inClone bool
	l.Source, inClone, err = source.Find(gdkit.Source)
	if err != nil {
		return err
	}
	if f.installOnly || l.KernelOnly {
		return installLab(ctx, l, f.register)
	}
	// A busy port is reported now, before the set-up takes minutes.
	if _, err := lab.FreePort(f.port); err != nil {
		return err
	}
	notebooks := filepath.Join(l.Source, "notebooks")
	if !f.originals {
		notebooks, err = folderToOpen(l.Source, inClone, f.dir)
	} else if !inClone {
		err = errors.New("--originals needs a clone of gdkit; run this in one")
	}
	if err != nil {
		return err
	}
	if err := l.Install(ctx); err != nil {
		return err
	}
	port, err := lab.FreePort(f.port)
	if err != nil {
		return err
	}
	return l.Serve(ctx, notebooks, port, !f.noBrowser)
}

func installLab(ctx context.Context, l lab.Lab, register bool) error {
	if err := l.Install(ctx); err != nil {
		return err
	}
	if err := l.InstallExtras(ctx); err != nil || !register {
		return err
	}
	return l.Register()
}
