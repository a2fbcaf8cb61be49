// Package e2e holds the tests that use gdkit as people do: the command, the pages
// in a browser, JupyterLab, and the GoNB kernel where there is one.
package e2e
