package main

import (
	"net/url"
	"os"
	"strings"
	"sync"
	"unicode/utf16"
)

// cursors translates columns. GoNB counts them in bytes, and gopls in units of UTF-16 as the
// protocol says, so the two differ after a character such as η.
type cursors struct {
	lines sync.Map // for each request that awaits its answer, the line up to the cursor
}

// toGopls changes the position in a request.
func (c *cursors) toGopls(request message) {
	position := inside(request.Params, "position")
	address, _ := inside(request.Params, "textDocument")["uri"].(string)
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

// toKernel changes the range that each completion in an answer replaces. GoNB reads no other.
func (c *cursors) toKernel(answer message) {
	if answer.Method != "" { // it is no answer
		return
	}
	stored, _ := c.lines.LoadAndDelete(answer.ID)
	before, _ := stored.([]uint16)
	items, _ := inside(answer.Result)["items"].([]any)
	for _, item := range items {
		for _, end := range []string{"start", "end"} {
			if position := inside(item, "textEdit", "range", end); position != nil {
				position["character"] = inBytes(before, number(position["character"]))
			}
		}
	}
}

// inBytes converts a column. One past the cursor stays past it, which is all that GoNB asks of it.
func inBytes(before []uint16, column int) int {
	within := min(column, len(before))
	return len(string(utf16.Decode(before[:within]))) + column - within
}

// inside follows keys through JSON objects. It returns nil if they lead to no object.
func inside(value any, keys ...string) object {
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
