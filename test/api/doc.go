// Package api holds the record of what gdkit exports, and the test that none of it has been taken back.
package api
