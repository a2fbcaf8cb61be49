package lab

import (
	"context"
	"fmt"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/lab/extension"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/playground"
)

// headStart leaves a small machine to the browser, while that loads JupyterLab.
const headStart = 10 * time.Second

// InstallExtras sets up the playground and completion, which no cell needs, and waits for them.
// It follows [Lab.Install].
func (l Lab) InstallExtras(ctx context.Context) error {
	err := l.withDots("Compiling the playground", func() error { return l.installPlayground(ctx) })
	if err != nil || l.present(l.gopls()) {
		return err
	}
	what := "Installing gopls " + goplsVersion + ", for completion"
	return l.withDots(what, func() error { return l.installGopls(ctx) })
}

// installExtrasBehind is [Lab.InstallExtras] while JupyterLab is in use, which goes on if this fails.
func (l Lab) installExtrasBehind(ctx context.Context) {
	lacksGopls := !l.present(l.gopls())
	if lacksGopls {
		fmt.Fprintln(l.Out, "You can run cells now. "+
			"The playground and completion with Tab are still being installed.")
	}
	select {
	case <-time.After(headStart):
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
