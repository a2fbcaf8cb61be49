package tex

import (
	"regexp"
	"slices"
	"strings"
)

var (
	// A token of TeX: the edge of an environment, a command, a number or a character.
	texToken  = regexp.MustCompile(`(?s)^(?:\\(?:begin|end)\{[^}]*\}|\\[a-zA-Z]+|\\.|\d+(?:\.\d+)?|.)`)
	alignment = regexp.MustCompile(`^\\begin\{(align|split|flalign)`)
)

// mend rewrites correct TeX that our typesetter would otherwise set wrongly,
// into TeX that means the same. Left alone, it would read "x^2," as x to the
// power "2,", and "(0, 1)" as one number.
func mend(source string) string {
	var out strings.Builder
	var open []string // environments
	for source != "" {
		token := texToken.FindString(source)
		source = source[len(token):]
		take := func() string {
			var value string
			value, source = argument(source)
			return value
		}
		aligning := len(open) > 0 && alignment.MatchString(open[len(open)-1])
		switch {
		case strings.HasPrefix(token, `\begin{`):
			// Without braces, the outer environment is split at the inner one's & and \\.
			if open = append(open, token); len(open) > 1 {
				token = "{" + token
			}
		case strings.HasPrefix(token, `\end{`) && len(open) > 0:
			if open = open[:len(open)-1]; len(open) > 0 {
				token += "}"
			}
		case token == "&" && aligning:
			token = "&{}" // for the space before a relation
		case strings.HasPrefix(token, `\text`) && token != `\textstyle` && token != `\textcolor`, token == `\mbox`, token == `\tag` && !strings.HasPrefix(source, "*"):
			token += "{" + take() + "}"
		case slices.Contains([]string{`\frac`, `\tfrac`, `\dfrac`}, token):
			token = "{" + token + "{" + mend(take()) + "}{" + mend(take()) + "}}" // for the space after it
		case slices.Contains([]string{`\bar`, `\hat`, `\tilde`, `\vec`, `\dot`, `\overline`, `\widehat`, `\widetilde`}, token):
			token = "{" + token + "{" + mend(take()) + "}}" // or an exponent after it counts as a second one
		case token == `\underbrace` || token == `\overbrace`:
			token += "{" + mend(take()) + "}"
			if source = strings.TrimSpace(source); strings.HasPrefix(source, "_") || strings.HasPrefix(source, "^") {
				set := map[byte]string{'_': `\underset`, '^': `\overset`}[source[0]]
				source = source[1:]
				token = set + "{" + mend(take()) + "}{" + token + "}"
			}
		case token == "^" || token == "_":
			if next := strings.TrimSpace(source); next != "" && isDigit(next[0]) {
				token += "{" + take() + "}"
			}
		case token == "," || token == "." && (source == "" || !isDigit(source[0])):
			// A space does not end a number, but an empty group does.
			if before := strings.TrimSpace(out.String()); before != "" && isDigit(before[len(before)-1]) {
				token = "{}" + token
			}
			if next := strings.TrimSpace(source); next != "" && isDigit(next[0]) {
				token += "{}"
			}
		}
		out.WriteString(token)
	}
	return out.String()
}

func isDigit(c byte) bool { return c >= '0' && c <= '9' }
