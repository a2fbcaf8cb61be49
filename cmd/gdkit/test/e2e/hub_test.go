package e2e

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

// A client is an HTTP client with one user's cookies.
type client struct{ *http.Client }

func (v client) get(address string) (status int, body string) {
	response, err := v.Get(address)
	if err != nil {
		return 0, err.Error()
	}
	defer response.Body.Close()
	return response.StatusCode, string(must(io.ReadAll(response.Body)))
}

func TestTwoUsersStartUnderJupyterHub(t *testing.T) {
	testenv.Long(t)
	t.Parallel()
	testenv.Tool(t, "configurable-http-proxy")
	m := newMachine(t)
	m.standInGoNB()
	m.standInTools()
	succeeds(t, m.lab("--kernel-only"))
	homes := t.TempDir()
	port := freePort()
	settings := map[string]map[string]any{
		"JupyterHub": {
			"bind_url":            fmt.Sprint("http://127.0.0.1:", port),
			"hub_bind_url":        fmt.Sprint("http://127.0.0.1:", freePort()),
			"authenticator_class": "dummy",
			"spawner_class":       "simple",
		},
		"ConfigurableHTTPProxy":     {"api_url": fmt.Sprint("http://127.0.0.1:", freePort())},
		"Authenticator":             {"allow_all": true},
		"SimpleLocalProcessSpawner": {"home_dir_template": filepath.Join(homes, "{username}")},
		"Spawner": { // as the image has it
			"cmd": []string{
				filepath.Join(testenv.Root(), "binder", "start"), "jupyterhub-singleuser", "--allow-root",
			},
			"http_timeout": 120,
			"environment": map[string]string{
				"GDKIT_DIR":   testenv.Root(),
				"GDKIT_CACHE": filepath.Join(m.home, "cache"),
				"GOCACHE":     t.TempDir(),
				"PATH":        filepath.Dir(gdkitBinary()) + ":" + os.Getenv("PATH"),
			},
		},
	}
	m.write(filepath.Join(m.home, "hub.json"), string(must(json.Marshal(settings))))
	m.write(filepath.Join(homes, "second", "gdkit-course", "01-convexity.ipynb"), "my edits")
	m.write(filepath.Join(homes, "second", ".jupyter", "jupyter_server_config.json"),
		`{"MultiKernelManager": {"default_kernel_name": "mine"}}`)
	hub := commandIn(m.home, nil, testenv.Tool(t, "jupyterhub"), "--config", "hub.json")
	log := must(os.Create(filepath.Join(m.home, "hub.log")))
	hub.Stdout, hub.Stderr = log, log
	if err := hub.Start(); err != nil {
		t.Fatal("cannot start the hub:", err)
	}
	t.Cleanup(func() {
		err := errors.Join(hub.Process.Signal(os.Interrupt), hub.Wait(), log.Close())
		if err != nil || t.Failed() {
			t.Error(err, readFile(log.Name()))
		}
	})

	base := fmt.Sprint("http://127.0.0.1:", port)
	for _, name := range []string{"first", "second"} {
		v := client{&http.Client{Jar: must(cookiejar.New(nil)), Timeout: timeout}}
		var page string
		eventually(t, "the hub", 2*timeout, func() bool {
			_, page = v.get(base + "/hub/login")
			return strings.Contains(page, `name="_xsrf"`)
		})
		xsrf := regexp.MustCompile(`name="_xsrf"\s+value="([^"]*)"`).FindStringSubmatch(page)[1]
		login := url.Values{"username": {name}, "password": {"any"}, "_xsrf": {xsrf}}
		must(v.PostForm(base+"/hub/login", login)).Body.Close()
		server := base + "/user/" + name
		var token []string
		eventually(t, "the server", 3*timeout, func() bool {
			time.Sleep(time.Second / 2)
			_, page = v.get(server + "/lab")
			token = regexp.MustCompile(`"token": "(\w+)"`).FindStringSubmatch(page)
			return token != nil
		})
		api := func(path string) string {
			_, body := v.get(server + path + "?token=" + token[1])
			return body
		}
		kernel := map[string]string{"first": "gonb", "second": "mine"}[name]
		contains(t, api("/api/kernelspecs"), `"default": "`+kernel, "start-kernel")
		contains(t, page, `"name": "gdkit"`)
		contains(t, api("/lab/extensions/gdkit/playground.html"), `id="solver"`)
		contains(t, api("/nbconvert/html/gdkit-course/00-start-here.ipynb"), "gdkit page/1", "gdkit-figure")
		contains(t, api("/lab/api/settings/@jupyterlab/completer-extension:manager"), `"default": 30000`)
		contains(t, api("/api/contents/gdkit-course"), "00-start-here.ipynb")
		status, _ := v.get(base + "/user/first/api/contents?token=" + token[1])
		if (status == http.StatusOK) != (name == "first") {
			t.Errorf("%s was answered %d at the first user's server", name, status)
		}
	}
	if readFile(filepath.Join(homes, "second", "gdkit-course", "01-convexity.ipynb")) != "my edits" {
		t.Error("the start replaced an edit")
	}
}

func TestBinderKeepsEveryCacheOutsideTheRepository(t *testing.T) {
	t.Parallel()
	testenv.Tool(t, "jupyter")
	conda := t.TempDir()
	const printFolders = `go env GOCACHE GOMODCACHE GOPATH
		echo "$GDKIT_CACHE"
		echo "$JUPYTER_PATH"
		echo "${JUPYTER_CONFIG_PATH##*:}"`
	cmd := commandIn(testenv.Root(), nil, "binder/start", "sh", "-c", printFolders)
	home := t.TempDir()
	cmd.Env = []string{
		"PATH=" + os.Getenv("PATH"),
		"HOME=" + home,
		"REPO_DIR=" + home,
		"CONDA_DIR=" + conda,
		"XDG_CONFIG_HOME=" + scratch,
	}
	folders := strings.Split(strings.TrimSpace(string(must(cmd.Output()))), "\n")
	for _, folder := range folders {
		if !strings.HasPrefix(folder, conda) {
			t.Errorf("%q is not under conda's folder", folder)
		}
	}
	if left := must(os.ReadDir(home)); len(folders) != 6 || len(left) > 0 {
		t.Errorf("the folders are %q, and the repository gained %v", folders, left)
	}
}
