package widgets_test

import (
	"fmt"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/gdkit/show"
	"github.com/gdkit-go/gdkit/widgets"
)

// Outside a notebook, the first frame is printed.
func ExampleExplore() {
	eta := widgets.Slider("η", 0.1, 1.1, 0.1).StartAt(0.5)
	err := widgets.Explore(func() any {
		method := gdkit.Descent{Step: gdkit.Constant(eta.Value())}
		return show.Path(gdkit.Must(gdkit.Minimize(objective.PLQ(), []float64{2}, method)))
	}, eta)
	fmt.Println(err)
	// Output:
	// [Widget] η = 0.5
	// [Figure] f(x) against x. plq. descent, η = 0.5 from (2, 2.75) to (0, -1). minimiser at (0, -1).
	// <nil>
}
