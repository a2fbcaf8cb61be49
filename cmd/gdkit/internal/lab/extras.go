package lab

import (
	"context"
	"fmt"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/lab/extension"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/playground"
)

// extrasDelay lets the browser load JupyterLab first, which matters on a small machine.
const extrasDelay = 10 * time.Second

// InstallExtras sets up the playground and completion, which no cell needs, and waits for them.
// It follows [Lab.Install].
func (l Lab) InstallExtras(ctx context.Context) error {
	err := l.withProgress("Compiling the playground", func() error {
		return l.installPlayground(ctx)
	})
	if err != nil || l.isInstalled(l.gopls()) {
		return err
	}
	what := "Installing gopls " + goplsVersion + ", for completion"
	return l.withProgress(what, func() error { return l.installGopls(ctx) })
}

// installExtrasInBackground is [Lab.InstallExtras] while JupyterLab is in use. It only prints its
// errors, so that JupyterLab keeps running.
func (l Lab) installExtrasInBackground(ctx context.Context) {
	lacksGopls := !l.isInstalled(l.gopls())
	if lacksGopls {
		fmt.Fprintln(l.Out, "You can run cells now. "+
			"The playground and completion with Tab are still being installed.")
	}
	select {
	case <-time.After(extrasDelay):
	case <-ctx.Done():
		return
	}
	if err := l.installPlayground(ctx); err != nil && ctx.Err() == nil {
		fmt.Fprintln(l.Out, "The playground is not installed:", err)
	}
	if !lacksGopls {
		return
	}
	if err := l.installGopls(ctx); err == nil {
		fmt.Fprintln(l.Out, "Completion is ready.")
	} else if ctx.Err() == nil {
		fmt.Fprintln(l.Out, "Completion is not installed:", err)
	}
}

// installPlayground builds it afresh, since the library may have changed.
func (l Lab) installPlayground(ctx context.Context) error {
	built, err := playground.Build(ctx, l.Source)
	if err != nil {
		return err
	}
	page, err := built.Alone()
	if err != nil {
		return err
	}
	return extension.WritePlayground(l.jupyterDir(), page)
}
