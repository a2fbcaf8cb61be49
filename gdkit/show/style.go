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
	s := chart.Style{Colour: f.colours.firstFree}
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

// usedColours is the colours of a figure's marks.
type usedColours struct {
	used      map[int]bool
	firstFree int
}

func (c *usedColours) use(colour int) {
	if c.used == nil {
		c.used = map[int]bool{}
	}
	c.used[colour] = true
	for c.used[c.firstFree] {
		c.firstFree++
	}
}
