package main

import (
	"flag"
	"fmt"
	"os"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/publish"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/copies"
)

func writeNotebooks(args []string) error {
	flags := flag.NewFlagSet("notebooks", flag.ContinueOnError)
	var p publishing
	p.addFlags(flags, "for-students")
	replace := flags.Bool("replace", false, "replace files in that folder that differ")
	var selected selection
	if err := selected.read(flags, args); err != nil {
		return err
	}
	if err := p.check(selected.notebooks); err != nil {
		return err
	}
	declared, err := publish.Declared(selected.notebooks, p.files)
	if err != nil {
		return err
	}
	folder, err := copies.Open(p.out)
	if err != nil {
		return err
	}
	for _, n := range selected.notebooks {
		if err := folder.Add(n, publish.ForJupyter(n, !p.noSolutions), declared[n]); err != nil {
			return err
		}
	}
	warnUndeclared(selected.notebooks, declared, time.Now())
	return withDraftCleanup(folder.Dirs(), func() error {
		report, err := folder.Write(*replace)
		for _, path := range report.Written {
			fmt.Println(path)
		}
		for _, path := range report.Removed {
			fmt.Fprintf(os.Stderr, "Removed %s, which is no longer handed out.\n", path)
		}
		warn(report.Warnings...)
		return err
	})
}
