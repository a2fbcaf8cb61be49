// Package course holds the checks of the course's exercises, in one file for each notebook.
//
// Each takes a student's answer, shows how it did, and reports whether it is right. The notebooks
// set the tasks. The hints and the right answers are here, so that no cell gives them away.
package course
