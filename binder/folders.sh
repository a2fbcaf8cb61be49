# shellcheck shell=bash
# Sourced by postBuild and start. The Docker image has set these already.
#
# On Binder the repository is the home folder, so Go's usual caches would lie inside gdkit's
# module, all of whose files GoNB reads.
if [[ -z "${GDKIT_CACHE:-}" ]]; then
  outside="${CONDA_DIR:-/var/tmp}/gdkit"
  export GDKIT_CACHE="$outside/cache" GOCACHE="$outside/go-build" GOPATH="$outside/go" GOMODCACHE="$outside/go/pkg/mod"
  export GDKIT_DIR="${REPO_DIR:-$HOME}" PATH="$GOPATH/bin:$PATH"
fi
