package handout

import (
	"html"
	"regexp"
	"strings"

	"github.com/alecthomas/chroma/v2"
	"github.com/alecthomas/chroma/v2/lexers"
)

var specialLine = regexp.MustCompile(`(?m)^[%!].*`)

// highlight returns code as a pre element, with the classes that style.css colours.
func highlight(code, language string) string {
	var out strings.Builder
	code, at := strings.TrimRight(code, "\n"), 0
	lexer := lexers.Get(language)
	if language == "go" {
		for _, special := range specialLine.FindAllStringIndex(code, -1) {
			writeTokens(&out, lexer, code[at:special[0]])
			writeSpan(&out, "special", code[special[0]:special[1]])
			at = special[1]
		}
	}
	writeTokens(&out, lexer, code[at:])
	return `<pre class="code" tabindex="0"><code>` + out.String() + "</code></pre>"
}

func writeTokens(out *strings.Builder, lexer chroma.Lexer, code string) {
	if lexer == nil {
		lexer = lexers.Fallback
	}
	tokens, err := chroma.Tokenise(lexer, nil, code)
	if err != nil {
		tokens = []chroma.Token{{Value: code}}
	}
	for _, t := range tokens {
		class := ""
		switch {
		case t.Type.InCategory(chroma.Keyword):
			class = "keyword"
		case t.Type.InCategory(chroma.Comment):
			class = "comment"
		case t.Type.InSubCategory(chroma.LiteralString):
			class = "string"
		case t.Type.InSubCategory(chroma.LiteralNumber):
			class = "number"
		case t.Type == chroma.NameFunction:
			class = "function"
		}
		length := min(len(t.Value), len(code)) // a lexer may add a final line break
		writeSpan(out, class, t.Value[:length])
		code = code[length:]
	}
}

func writeSpan(out *strings.Builder, class, code string) {
	if code = html.EscapeString(code); class != "" {
		code = `<span class="` + class + `">` + code + "</span>"
	}
	out.WriteString(code)
}
