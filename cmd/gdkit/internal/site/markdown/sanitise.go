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
	tags = `a abbr acronym address article aside audio b bdi bdo big blockquote br button caption center cite code col colgroup data
		datalist dd del details dfn dir div dl dt em fieldset figcaption figure font footer form h1 h2 h3 h4 h5 h6 header hgroup hr i img
		input ins kbd label legend li mark menu meter nav nobr ol optgroup option output p pre progress q s samp section select small span
		strike strong sub summary sup table tbody td textarea tfoot th thead time tr tt u ul var video wbr`
	attributes = `abbr align alt bgcolor border cellpadding cellspacing checked class clear color cols colspan dir disabled face for frame
		headers height hidden high hspace id label lang low max min multiple noshade nowrap open placeholder readonly reversed rows rowspan
		rules scope selected size span start title type valign value vspace width`
	styles = `align-content align-items align-self background background-clip background-color background-image background-origin
		background-position background-repeat background-size border-collapse border-radius border-spacing border-top-left-radius
		border-top-right-radius border-bottom-left-radius border-bottom-right-radius bottom box-shadow box-sizing caption-side clear clip color
		column-gap cursor direction display empty-cells flex flex-basis flex-direction flex-grow flex-shrink flex-wrap float font font-family
		font-size font-stretch font-style font-variant font-weight gap grid grid-area grid-auto-columns grid-auto-flow grid-auto-rows
		grid-column grid-column-end grid-column-gap grid-column-start grid-gap grid-row grid-row-end grid-row-gap grid-row-start grid-template
		grid-template-areas grid-template-columns grid-template-rows height justify-content justify-items justify-self left letter-spacing
		line-height list-style list-style-position list-style-type max-height max-width min-height min-width order outline
		outline-color outline-style outline-width overflow overflow-wrap overflow-x overflow-y page-break-after page-break-before
		page-break-inside place-content place-items place-self quotes resize right row-gap table-layout text-align text-decoration
		text-indent text-overflow text-shadow text-transform text-wrap top unicode-bidi vertical-align visibility white-space width word-break
		word-spacing word-wrap z-index zoom`
)

var (
	// A style may call a function only as JupyterLab lets it, for a colour or a shape, and so makes no request.
	harmlessCall = regexp.MustCompile(`\b(rgba?\((\s*\d+\s*,){2}|((repeating-)?(linear|radial)-gradient|calc|rect|repeat|minmax)\()`)
	scheme       = regexp.MustCompile(`^[^/?#]*:`)
	linkSchemes  = []string{"http", "https", "ftp", "mailto", "tel"}
)

var sanitiser = func() *bluemonday.Policy {
	properties := strings.Fields(styles)
	for _, side := range []string{"", "-top", "-right", "-bottom", "-left"} {
		properties = append(properties, "margin"+side, "padding"+side, "border"+side, "border"+side+"-color", "border"+side+"-style", "border"+side+"-width")
	}
	p := bluemonday.NewPolicy().AllowElementsContent("iframe", "noscript", "object", "title")
	p.AllowNoAttrs().OnElements(strings.Fields(tags)...)
	p.AllowAttrs(strings.Fields(attributes)...).Globally()
	// Addresses pass as they are written, since a parser would encode them afresh. See disarm.
	p.AllowAttrs("href").OnElements("a")
	p.AllowAttrs("src").OnElements("img", "audio", "video")
	p.AllowStyles(properties...).MatchingHandler(func(value string) bool {
		return !strings.ContainsAny(harmlessCall.ReplaceAllString(value, ""), `(\`)
	}).Globally()
	p.AllowStyles("opacity").Matching(regexp.MustCompile(`^[01]?(\.\d+)?$`)).Globally()
	p.AllowStyles("position").MatchingEnum("static", "relative", "absolute").Globally()
	return p
}()

// disarm removes links that would run something, and disables inputs. As in JupyterLab, "hidden" needs a value.
func disarm(root *html.Node) {
	for n := range Elements(root) {
		Set(n, "hidden", Get(n, "hidden"))
		switch n.DataAtom {
		case atom.A:
			written, _, _ := strings.Cut(scheme.FindString(strings.TrimSpace(Get(n, "href"))), ":")
			if written != "" && !slices.Contains(linkSchemes, strings.ToLower(written)) {
				Set(n, "href", "")
			}
		case atom.Input:
			Set(n, "disabled", "disabled")
		}
	}
}
