// Package bundle makes one script of several, since a page on a disk cannot load modules.
package bundle

import (
	"embed"
	"strings"
)

// Of joins the files in the order of their names, so the top level of one file must not use another.
func Of(scripts embed.FS) string {
	var all strings.Builder
	entries, _ := scripts.ReadDir(".") // they are embedded, so reading cannot fail
	for _, entry := range entries {
		code, _ := scripts.ReadFile(entry.Name())
		all.Write(code)
	}
	return all.String()
}

// Nonce is the value by which a page's Content Security Policy recognises its own scripts. A
// policy that went by a script's host would block one that the host redirects. The value need not
// be secret, since the reader's code has no way to make a script element.
const Nonce = "gdkit"

// ScriptTag opens a script that the page's policy lets run.
const ScriptTag = `<script nonce="` + Nonce + `">`
