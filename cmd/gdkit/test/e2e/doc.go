// Package e2e holds the tests that use gdkit as people do: the command, the pages
// in a browser, JupyterLab, and the GoNB kernel where there is one.
//
// Without GDKIT_LONG_TESTS, the tests that build the whole course or start JupyterLab are
// skipped, and so are most of those that compile a cell in a page.
package e2e
