// Package extension adds to JupyterLab what the course needs of it: links to the playground and
// to sections, a notification of updates, and an export that gives a handout.
//
// The part in the browser is a prebuilt extension, which JupyterLab finds in a data folder. The
// part in the server is a Python module, which Jupyter finds through a configuration folder.
package extension

import (
	"crypto/sha256"
	"embed"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/bundle"
	"github.com/gdkit-go/gdkit/internal/output/safefile"
)

// CommandVariable tells the server where the gdkit command is, if it is not on PATH.
const CommandVariable = "GDKIT_COMMAND"

const name = "gdkit"

var (
	//go:embed *.js
	scripts embed.FS
	//go:embed gdkit_export.py
	serverModule []byte
	//go:embed waiting.html
	waitingPage []byte
)

// Jupyter imports an extension by name, so the folder that holds ours must be on Python's path.
const serverConfig = `import os
import sys

sys.path.append(os.path.join(os.path.dirname(__file__), "python"))
`

type object = map[string]any

// Folder returns where the browser's part is, in one of Jupyter's data folders.
func Folder(dataDir string) string { return filepath.Join(dataDir, "labextensions", name) }

// Write puts both parts in dir, which is a data folder and a configuration folder of Jupyter's.
func Write(dir string) error {
	enabled := object{"ServerApp": object{"jpserver_extensions": object{"gdkit_export": true}}}
	enabledPath := filepath.Join(dir, "jupyter_server_config.d", "gdkit.json")
	return errors.Join(
		writeBrowserPart(dir),
		safefile.WriteAll(filepath.Join(dir, "python", "gdkit_export.py"), serverModule),
		safefile.WriteAll(filepath.Join(dir, "jupyter_server_config.py"), []byte(serverConfig)),
		safefile.WriteJSON(enabledPath, enabled, "  "))
}

func writeBrowserPart(dir string) error {
	script := `(() => {"use strict";` + bundle.Of(scripts) + "register();})();\n"
	// The name changes with the content, since a browser caches the script.
	load := fmt.Sprintf("static/entry.%.8x.js", sha256.Sum256([]byte(script)))
	manifest := object{
		"name":         name,
		"version":      "1.0.0",
		"description":  "Links and updates of the gdkit course",
		"dependencies": object{},
		"jupyterlab":   object{"_build": object{"load": load, "extension": "./extension"}},
	}
	err := errors.Join(
		safefile.WriteAll(filepath.Join(Folder(dir), load), []byte(script)),
		safefile.WriteJSON(filepath.Join(Folder(dir), "package.json"), manifest, "  "))
	if _, statErr := os.Stat(playground(dir)); statErr != nil {
		err = errors.Join(err, WritePlayground(dir, waitingPage))
	}
	return err
}

func playground(dir string) string { return filepath.Join(Folder(dir), "playground.html") }

// WritePlayground puts the page among the extension's files, which Jupyter serves under any base
// path.
func WritePlayground(dir string, page []byte) error {
	return safefile.WriteAll(playground(dir), page)
}
