package tex

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// A transform of SVG scales and then translates.
type transform struct{ scaleX, scaleY, x, y float64 }

var (
	identity          = transform{scaleX: 1, scaleY: 1}
	transformFunction = regexp.MustCompile(`^\s*(translate|scale)\(([^,\s)]+)[,\s]*([^)]*)\)`)
)

// compose applies the functions of a transform attribute. It stops at the first that is neither a
// translation nor a scaling, such as a rotation, and returns the rest of the attribute.
func (t transform) compose(attribute string) (_ transform, rest string) {
	for {
		found := transformFunction.FindStringSubmatch(attribute)
		if found == nil {
			return t, strings.TrimSpace(attribute)
		}
		attribute = attribute[len(found[0]):]
		first, _ := strconv.ParseFloat(found[2], 64)
		second, err := strconv.ParseFloat(found[3], 64)
		if found[1] == "translate" {
			t.x += first * t.scaleX
			t.y += second * t.scaleY
			continue
		}
		if err != nil {
			second = first // one number scales both axes
		}
		t.scaleX *= first
		t.scaleY *= second
	}
}

func (t transform) String() string {
	x, y := int(math.Round(t.x)), int(math.Round(t.y))
	return fmt.Sprintf("matrix(%.4g 0 0 %.4g %d %d)", t.scaleX, t.scaleY, x, y)
}

// useAttributes returns the shortest attributes that apply the transform to a use element.
func (t transform) useAttributes() (attributes string) {
	if max(math.Abs(t.scaleX-1), math.Abs(t.scaleY-1)) > 0.002 {
		return ` transform="` + t.String() + `"`
	}
	if x := int(math.Round(t.x)); x != 0 {
		attributes += fmt.Sprintf(` x="%d"`, x)
	}
	if y := int(math.Round(t.y)); y != 0 {
		attributes += fmt.Sprintf(` y="%d"`, y)
	}
	return attributes
}
