package lab

import (
	"errors"
	"maps"
	"path/filepath"
)

// JupyterLab drops an answer that takes over a second. GoNB gives none in its first 12 s, and then waits up to 8 s for gopls.
var completionSettings = object{"@jupyterlab/completer-extension:manager": object{"providerTimeout": 30_000}}

var serverSettings = object{
	"MultiKernelManager": object{"default_kernel_name": kernelName}, // which puts it first in the launcher
	// Printing that never ends would freeze the tab. This lets 300 KB through in any 30 s; figures do not count.
	"ZMQChannelsWebsocketConnection": object{"iopub_data_rate_limit": 10_000, "rate_limit_window": 30},
}

// labDefaults is where JupyterLab reads defaults from us, which a user's own settings override.
func labDefaults(configDir string) string {
	return filepath.Join(configDir, "labconfig", "default_setting_overrides.d", "gdkit.json")
}

func (l Lab) writeSettings() error {
	defaults := object{"@jupyterlab/apputils-extension:notification": object{"fetchNews": "false", "checkForUpdates": false}} // or it asks a student about news
	maps.Copy(defaults, completionSettings)
	return errors.Join(writeJSON(labDefaults(l.jupyterDir()), defaults), writeJSON(filepath.Join(l.jupyterDir(), "jupyter_server_config.json"), serverSettings))
}
