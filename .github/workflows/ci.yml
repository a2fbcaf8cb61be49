name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

# A new push to a pull request cancels the run for the push before it.
concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  checks:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    # .ci/run installs Debian's chromium and firefox-esr; Ubuntu has its browsers only as snaps.
    # This image is Debian 12 with Python, git and a C compiler, which the race detector needs.
    container:
      image: python:3.11-bookworm
      # Without --init nothing reaps orphaned processes, and the tests wait for such to end.
      options: --init --shm-size=2g
    steps:
      - uses: actions/checkout@v6
        with:
          fetch-depth: 0 # the tests read the notebooks and docs of released commits
          persist-credentials: false
      # The job runs as root, but the runner's own user owns the folder.
      - name: Let git use the checkout
        run: git config --system --add safe.directory "$GITHUB_WORKSPACE"
      - uses: actions/setup-go@v6
        with:
          go-version-file: go.mod
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - run: .ci/run
