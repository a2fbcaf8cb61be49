package handout

import (
	"html"
	"strings"

	"github.com/alecthomas/chroma/v2"
	"github.com/alecthomas/chroma/v2/lexers"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/editor"
)

// highlight returns code as a pre element, with the classes that style.css colours.
func highlight(code, language string) string {
	var out strings.Builder
	if code = strings.TrimRight(code, "\r\n"); language == "go" {
		writeGo(&out, code)
	} else {
		writeTokens(&out, lexers.Get(language), code)
	}
	return `<pre class="code" tabindex="0"><code>` + out.String() + "</code></pre>"
}

func writeGo(out *strings.Builder, code string) {
	at := 0
	for _, match := range editor.Tokens.FindAllStringSubmatchIndex(code, -1) {
		for group, class := range editor.Tokens.SubexpNames() {
			if from, to := match[2*group], match[2*group+1]; class != "" && from >= 0 {
				writeSpan(out, "", code[at:from])
				writeSpan(out, class, code[from:to])
				at = to
			}
		}
	}
	writeSpan(out, "", code[at:])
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
