// Package api holds the record of what gdkit exports, and the tests of the module as a
// whole: nothing has been taken back, zero values are safe, and imports point one way.
package api
