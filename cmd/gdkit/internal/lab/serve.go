package lab

import (
	"context"
	"crypto/rand"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/process"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/host/source"
	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/lab/extension"
)

const (
	firstNotebook = "00-start-here.ipynb"
	defaultPort   = 8888
)

func loopback(port int) string { return net.JoinHostPort("127.0.0.1", strconv.Itoa(port)) }

// FreePort returns the port if it is free. For 0 it returns the first that is, from 8888.
func FreePort(port int) (int, error) {
	first, last := port, port
	if port == 0 {
		first, last = defaultPort, defaultPort+100
	}
	var err error
	for port = first; port <= last; port++ {
		var listener net.Listener
		listener, err = net.Listen("tcp", loopback(port))
		if err == nil {
			return port, listener.Close()
		}
	}
	return 0, fmt.Errorf("port %d is busy or not allowed (%w); "+
		"stop what is using it, or choose another with --port", first, err)
}

// Serve runs JupyterLab on the notebooks in dir until ctx is done or it is shut down from its menu.
func (l Lab) Serve(ctx context.Context, dir string, port int, openBrowser bool) error {
	token := rand.Text()
	page := "/lab"
	if _, err := os.Stat(filepath.Join(dir, firstNotebook)); err == nil {
		page += "/tree/" + firstNotebook
	}
	var background sync.WaitGroup
	defer background.Wait()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	logPath := filepath.Join(l.Dir, fmt.Sprintf("jupyter-%d.log", port))
	log, err := os.OpenFile(logPath, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return err
	}
	defer log.Close()
	cmd := process.Command(ctx, 15*time.Second, l.python(), "-m", "jupyterlab",
		"--ServerApp.ip=127.0.0.1",
		"--ServerApp.port="+strconv.Itoa(port),
		"--ServerApp.port_retries=0",
		"--ServerApp.root_dir="+dir,
		"--LabApp.default_url="+page,
		"--LabApp.open_browser="+strconv.FormatBool(openBrowser))
	cmd.Dir = l.Dir
	cmd.Stdout, cmd.Stderr = log, log
	cmd.Env, err = l.serverEnv(token)
	if err != nil {
		return err
	}
	if err := cmd.Start(); err != nil {
		return fmt.Errorf("cannot start JupyterLab: %w; delete %s and run this again", err, l.Dir)
	}
	ended := make(chan error, 1)
	go func() { ended <- process.Wait(cmd) }()
	tick := time.Tick(50 * time.Millisecond)
	for {
		select {
		case <-tick:
			connection, err := net.Dial("tcp", loopback(port))
			if err != nil {
				continue
			}
			connection.Close()
			address := fmt.Sprintf("http://%s%s?token=%s", loopback(port), page, token)
			fmt.Fprintf(l.Out, "\nJupyterLab is at\n\n    %s\n\nPress Ctrl-C to stop it.\n", address)
			tick = nil // the server is up, so stop polling
			background.Go(func() { l.installExtrasInBackground(ctx) })
		case err := <-ended:
			if err == nil || ctx.Err() != nil {
				return nil
			}
			logged, _ := os.ReadFile(logPath)
			return fmt.Errorf("JupyterLab stopped: %w\n%s\nIts whole log is %s",
				err, lastLines(string(logged)), logPath)
		}
	}
}

// serverEnv keeps this Jupyter apart from any other that the user has.
func (l Lab) serverEnv(token string) ([]string, error) {
	gdkit, err := os.Executable()
	return slices.Concat(os.Environ(), isolatedPython, []string{
		"JUPYTER_TOKEN=" + token,
		"JUPYTER_PATH=" + l.jupyterDir(),
		"JUPYTER_DATA_DIR=" + l.jupyterDir(),
		"JUPYTER_CONFIG_PATH=" + l.configPath(),
		"JUPYTER_CONFIG_DIR=" + l.userConfig(),
		"JUPYTER_RUNTIME_DIR=" + filepath.Join(l.Dir, "runtime"),
		"JUPYTERLAB_SETTINGS_DIR=" + filepath.Join(l.userConfig(), "settings"),
		"JUPYTERLAB_WORKSPACES_DIR=" + filepath.Join(l.userConfig(), "workspaces"),
		"IPYTHONDIR=" + filepath.Join(l.userConfig(), "ipython"),
		source.Variable + "=" + l.Source,
		extension.CommandVariable + "=" + gdkit,
	}), err
}
