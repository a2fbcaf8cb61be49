package markdown

import (
	"regexp"
	"slices"
	"strings"

	"github.com/microcosm-cc/bluemonday"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// These are what JupyterLab's sanitiser keeps, less what has no effect on a page without scripts.
const (
	allowedTags = `
		a abbr acronym address article aside audio b bdi bdo big blockquote br button caption center
		cite code col colgroup data datalist dd del details dfn dir div dl dt em fieldset figcaption
		figure font footer form h1 h2 h3 h4 h5 h6 header hgroup hr i img input ins kbd label legend
		li mark menu meter nav nobr ol optgroup option output p pre progress q s samp section select
		small span strike strong sub summary sup table tbody td textarea tfoot th thead time tr tt u
		ul var video wbr`

	allowedAttributes = `
		abbr align alt bgcolor border cellpadding cellspacing checked class clear color cols colspan
		dir disabled face for frame headers height hidden high hspace id label lang low max min
		multiple noshade nowrap open placeholder readonly reversed rows rowspan rules scope selected
		size span start title type valign value vspace width`

	allowedStyles = `
		align-content align-items align-self background background-clip background-color
		background-image background-origin background-position background-repeat background-size
		border-collapse border-radius border-spacing border-top-left-radius border-top-right-radius
		border-bottom-left-radius border-bottom-right-radius bottom box-shadow box-sizing
		caption-side clear clip color column-gap cursor direction display empty-cells flex
		flex-basis flex-direction flex-grow flex-shrink flex-wrap float font font-family font-size
		font-stretch font-style font-variant font-weight gap grid grid-area grid-auto-columns
		grid-auto-flow grid-auto-rows grid-column grid-column-end grid-column-gap grid-column-start
		grid-gap grid-row grid-row-end grid-row-gap grid-row-start grid-template grid-template-areas
		grid-template-columns grid-template-rows height justify-content justify-items justify-self
		left letter-spacing line-height list-style list-style-position list-style-type max-height
		max-width min-height min-width order outline outline-color outline-style outline-width
		overflow overflow-wrap overflow-x overflow-y page-break-after page-break-before
		page-break-inside place-content place-items place-self quotes resize right row-gap
		table-layout text-align text-decoration text-indent text-overflow text-shadow text-transform
		text-wrap top unicode-bidi vertical-align visibility white-space width word-break
		word-spacing word-wrap z-index zoom`
)

var (
	// allowedCall matches the start of a CSS function that JupyterLab allows. These give a colour
	// or a shape, and so make no request.
	allowedCall = regexp.MustCompile(`\b(rgba?\((\s*\d+\s*,){2}|` +
		`((repeating-)?(linear|radial)-gradient|calc|rect|repeat|minmax)\()`)
	schemePrefix   = regexp.MustCompile(`^[^/?#]*:`)
	allowedSchemes = []string{"http", "https", "ftp", "mailto", "tel"}
)

var sanitiser = newPolicy()

func newPolicy() *bluemonday.Policy {
	properties := strings.Fields(allowedStyles)
	for _, side := range []string{"", "-top", "-right", "-bottom", "-left"} {
		border := "border" + side
		properties = append(properties, "margin"+side, "padding"+side)
		properties = append(properties, border, border+"-color", border+"-style", border+"-width")
	}
	p := bluemonday.NewPolicy().AllowElementsContent("iframe", "noscript", "object", "title")
	p.AllowNoAttrs().OnElements(strings.Fields(allowedTags)...)
	p.AllowAttrs(strings.Fields(allowedAttributes)...).Globally()
	// URLs pass as they are written, since bluemonday's check of them would encode them again.
	// sanitiseAttributes checks the links instead.
	p.AllowAttrs("href").OnElements("a")
	p.AllowAttrs("src").OnElements("img", "audio", "video")
	p.AllowStyles(properties...).MatchingHandler(isSafeStyleValue).Globally()
	p.AllowStyles("opacity").Matching(regexp.MustCompile(`^[01]?(\.\d+)?$`)).Globally()
	p.AllowStyles("position").MatchingEnum("static", "relative", "absolute").Globally()
	return p
}

// isSafeStyleValue reports whether a CSS value has no escape, and calls only allowed functions.
func isSafeStyleValue(value string) bool {
	rest := allowedCall.ReplaceAllString(value, "")
	return !strings.ContainsAny(rest, `(\`)
}

// sanitiseAttributes removes the links that would run something, and disables inputs.
func sanitiseAttributes(root *html.Node) {
	for n := range Elements(root) {
		// As in JupyterLab, a "hidden" that has no value is removed.
		SetAttr(n, "hidden", Attr(n, "hidden"))
		switch n.DataAtom {
		case atom.A:
			if !hasAllowedScheme(Attr(n, "href")) {
				SetAttr(n, "href", "")
			}
		case atom.Input:
			SetAttr(n, "disabled", "disabled")
		}
	}
}

// hasAllowedScheme is also true of a relative URL.
func hasAllowedScheme(href string) bool {
	prefix := schemePrefix.FindString(strings.TrimSpace(href))
	scheme, _, _ := strings.Cut(prefix, ":")
	return scheme == "" || slices.Contains(allowedSchemes, strings.ToLower(scheme))
}
