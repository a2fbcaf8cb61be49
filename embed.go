// Package gdkit at the module's root exports nothing. It puts the source and the
// notebooks into the gdkit command, so that an installed copy needs no clone.
//
// The solvers are in [github.com/gdkit-go/gdkit/gdkit].
package gdkit

import (
	"embed"

	"github.com/gdkit-go/gdkit/internal/host/source"
)

//go:embed go.mod go.sum LICENSE datasets exercise gdkit internal notebooks widgets
var files embed.FS

func init() { source.Embedded = files }
