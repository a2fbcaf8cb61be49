package main

import (
	"net/url"
	"os"
	"strings"
	"sync"
	"unicode/utf16"
)

// A columnConverter converts columns. GoNB counts them in bytes, and gopls in units of UTF-16 as
// the protocol says, so the two differ after a character such as η.
type columnConverter struct {
	lines sync.Map // for each request that awaits its response, the line up to the cursor
}

// toGopls changes the position in a request.
func (c *columnConverter) toGopls(request message) {
	position := objectAt(request.Params, "position")
	address, _ := objectAt(request.Params, "textDocument")["uri"].(string)
	file, err := url.Parse(address)
	if position == nil || err != nil {
		return
	}
	code, _ := os.ReadFile(file.Path) // gopls reports a file that is missing
	lines := strings.Split(string(code), "\n")
	row, column := number(position["line"]), number(position["character"])
	if row >= len(lines) || column > len(lines[row]) {
		return
	}
	before := utf16.Encode([]rune(lines[row][:column]))
	position["character"] = len(before)
	c.lines.Store(request.ID, before)
}

// toKernel changes the range that each completion in a response replaces. GoNB reads no other.
func (c *columnConverter) toKernel(response message) {
	if response.Method != "" { // it is a request or a notification
		return
	}
	stored, _ := c.lines.LoadAndDelete(response.ID)
	before, _ := stored.([]uint16)
	items, _ := objectAt(response.Result)["items"].([]any)
	for _, item := range items {
		for _, end := range []string{"start", "end"} {
			if position := objectAt(item, "textEdit", "range", end); position != nil {
				position["character"] = inBytes(before, number(position["character"]))
			}
		}
	}
}

// inBytes converts a column. One that is past the cursor stays past it, which is all that GoNB
// needs.
func inBytes(before []uint16, column int) int {
	within := min(column, len(before))
	return len(string(utf16.Decode(before[:within]))) + column - within
}

// objectAt follows keys through JSON objects. It returns nil if they lead to no object.
func objectAt(value any, keys ...string) object {
	found, _ := value.(object)
	for _, key := range keys {
		found, _ = found[key].(object)
	}
	return found
}

func number(value any) int {
	n, _ := value.(float64)
	return int(n)
}
