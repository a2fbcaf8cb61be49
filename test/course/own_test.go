package course

import (
	"math"
	"testing"
)

func TestYourOwnProblem(t *testing.T) {
	t.Parallel()
	const name = "13-your-own-problem"
	section(t, name, "Your own file").has("122 rows, 6 columns", `"broken" is not a number`, `DecimalComma("Hires")`)
	// The file was drawn with these coefficients.
	model := section(t, name, "From the file to a model").has("3 of 122 rows").from("intercept")
	model.row("Temperature (°C)").near(5, 45)
	model.row("Rain (mm)").near(5, -30)
	model.row("Weekend").near(30, 250)

	function := section(t, name, "Your own function").has("worst in w[1]", "violated")
	function.row("written in Go holds").near(1e-6, math.Ln2/5, -2*math.Ln2/5)
	function.row("typed holds").near(1e-6, math.Ln2/5, -2*math.Ln2/5)
	section(t, name, "Your own method").from("outcome").row("AdaGrad").has("converged")
}

func TestLiveControlsWithoutABrowser(t *testing.T) {
	t.Parallel()
	section(t, "14-live-controls", "The valley").from("then 0.5 from (-4, 1.5) to").near(1e-6, 0.5, -4, 1.5, -4*math.Pow(0.88*0.88*0.88*0.5, 8), 0)
}
