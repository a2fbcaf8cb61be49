package lab

import (
	"errors"
	"maps"
	"os"
	"path/filepath"
	"strings"
)

// JupyterLab drops an answer that takes over a second. GoNB gives none in its first 12 s, and then
// waits up to 8 s for gopls.
var completionSettings = object{
	"@jupyterlab/completer-extension:manager": object{"providerTimeout": 30_000},
}

var serverSettings = object{
	// The default kernel comes first in the launcher.
	"MultiKernelManager": object{"default_kernel_name": kernelName},
}

// localSettings are only for the server that "gdkit lab" starts.
var localSettings = object{
	// A browser outside WSL, or in a snap, cannot open the redirect file.
	"ServerApp": object{"use_redirect_file": false, "allow_root": true},
	// The search for language servers slows each start, and the kernel provides completion.
	"LanguageServerManager": object{"autodetect": false},
	"LabApp": object{
		"extension_manager":       "readonly",
		"news_url":                nil,
		"check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
	},
}

// userConfig is the configuration folder of the Jupyter that "gdkit lab" starts. It is the user's.
func (l Lab) userConfig() string { return filepath.Join(l.Dir, "config") }

func (l Lab) localConfig() string { return filepath.Join(l.Dir, "local") }

// configPath lists the user's own folders before ours. Jupyter lets the first one prevail, and
// would put its usual folders after all of these.
func (l Lab) configPath() string {
	own := append(filepath.SplitList(os.Getenv("JUPYTER_CONFIG_PATH")), l.userConfig())
	return strings.Join(append(own, l.localConfig(), l.jupyterDir()), string(os.PathListSeparator))
}

// labDefaults is where JupyterLab reads defaults from us, which a user's own settings override.
func labDefaults(configDir string) string {
	return filepath.Join(configDir, "labconfig", "default_setting_overrides.d", "gdkit.json")
}

func (l Lab) writeSettings() error {
	defaults := object{
		// Without this, JupyterLab asks a student whether to fetch news.
		"@jupyterlab/apputils-extension:notification": object{
			"fetchNews":       "false",
			"checkForUpdates": false,
		},
	}
	maps.Copy(defaults, completionSettings)
	const serverFile = "jupyter_server_config.json"
	return errors.Join(
		writeJSON(labDefaults(l.jupyterDir()), defaults),
		writeJSON(filepath.Join(l.jupyterDir(), serverFile), serverSettings),
		writeJSON(filepath.Join(l.localConfig(), serverFile), localSettings))
}
