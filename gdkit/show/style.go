package show

import "github.com/gdkit-go/gdkit/internal/draw/chart"

// A Style changes how one thing in a [Figure] is drawn. Without a colour it takes
// the first that is not yet in use.
type Style int

// The colours, which colour-blind readers can tell apart, and the other styles.
const (
	Blue Style = iota
	Orange
	Green
	Pink
	Yellow
	Sky
	Black
	Grey
	Dashed
	Dotted
	Thin
	Thick
	Hollow // points are rings
)

func (f *Figure) style(styles []Style) chart.Style {
	s := chart.Style{Colour: f.freeColour()}
	for _, style := range styles {
		switch style {
		case Black:
			s.Colour = chart.Black
		case Grey:
			s.Colour = chart.Grey
		case Dashed:
			s.Dashed = true
		case Dotted:
			s.Dotted = true
		case Thin:
			s.Thin = true
		case Thick:
			s.Thick = true
		case Hollow:
			s.Hollow = true
		default:
			s.Colour = int(style)
		}
	}
	return s
}

func (f *Figure) freeColour() int {
	used := map[int]bool{}
	for _, m := range f.chart.Marks {
		used[m.Colour] = true
	}
	colour := 0
	for used[colour] {
		colour++
	}
	return colour
}
