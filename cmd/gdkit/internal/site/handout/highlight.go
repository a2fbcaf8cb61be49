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
	code = strings.TrimRight(code, "\r\n")
	if language == "go" {
		writeGo(&out, code)
	} else {
		writeTokens(&out, lexers.Get(language), code)
	}
	return `<pre class="code" tabindex="0"><code>` + out.String() + "</code></pre>"
}

// writeGo uses the editor's own tokens, so that a cell looks the same once it is edited.
func writeGo(out *strings.Builder, code string) {
	copied := 0
	for _, match := range editor.Tokens.FindAllStringSubmatchIndex(code, -1) {
		for group, class := range editor.Tokens.SubexpNames() {
			start, end := match[2*group], match[2*group+1]
			if class != "" && start >= 0 {
				writeSpan(out, "", code[copied:start])
				writeSpan(out, class, code[start:end])
				copied = end
			}
		}
	}
	writeSpan(out, "", code[copied:])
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
		length := min(len(t.Value), len(code)) // a lexer may add a final line break
		writeSpan(out, classOf(t.Type), t.Value[:length])
		code = code[length:]
	}
}

func classOf(t chroma.TokenType) string {
	switch {
	case t.InCategory(chroma.Keyword):
		return "keyword"
	case t.InCategory(chroma.Comment):
		return "comment"
	case t.InSubCategory(chroma.LiteralString):
		return "string"
	case t.InSubCategory(chroma.LiteralNumber):
		return "number"
	case t == chroma.NameFunction:
		return "function"
	}
	return ""
}

func writeSpan(out *strings.Builder, class, code string) {
	code = html.EscapeString(code)
	if class != "" {
		code = `<span class="` + class + `">` + code + "</span>"
	}
	out.WriteString(code)
}
