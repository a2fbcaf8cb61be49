package nbformat

import "testing"

func TestPrintedTextIsOverwrittenAsInATerminal(t *testing.T) {
	for printed, want := range map[string]string{
		"step 0\rstep 1\rstep 2\n": "step 2\n",
		"loading\rdone\nnext":      "doneing\nnext",
		"one\r\ntwo\r":             "one\ntwo",
		"η=1\b2 \x1b[1mok\x1b[0m":  "η=2 ok",
		"a\n\b\bb":                 "a\nb",
	} {
		if got := Stream("stdout", printed).DisplayText(); got != want {
			t.Errorf("%q is shown as %q, want %q", printed, got, want)
		}
	}
}
