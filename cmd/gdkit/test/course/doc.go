// Package course holds the tests of the notebooks. They run each notebook
// afresh and compare its own output with values from the lectures or a closed form.
package course
