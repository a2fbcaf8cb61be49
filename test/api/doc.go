// Package api holds the record of the API that the last release shows its users, and the tests of
// the module as a whole: that API still holds, zero values are safe, and imports point one way.
package api
