// Package gdkit at the module's root is for the gdkit command alone. It holds the source
// and the notebooks, so that an installed command needs no clone.
//
// The solvers are in [github.com/gdkit-go/gdkit/gdkit].
package gdkit

import "embed"

// Source is the library, the programs that the command builds, and the course.
// Notebooks and data are named one by one, so that a lecturer's own files in the clone stay out.
// .dockerignore has the same list.
//
//go:embed go.mod go.sum LICENSE internal cmd/gdkit/internal
//go:embed exercise/*.go exercise/course/*.go gdkit/*.go gdkit/*/*.go widgets/*.go
//go:embed datasets/*.go datasets/internal datasets/NOTICE
//go:embed datasets/bundled/breast-cancer.csv datasets/bundled/diabetes.csv
//go:embed notebooks/00-start-here.ipynb notebooks/01-convexity.ipynb
//go:embed notebooks/02-subgradients.ipynb notebooks/03-gradient-descent.ipynb
//go:embed notebooks/04-step-sizes.ipynb notebooks/05-linear-regression.ipynb
//go:embed notebooks/06-lemma-17.ipynb notebooks/07-smooth-functions.ipynb
//go:embed notebooks/08-plq-finite-termination.ipynb notebooks/09-lasso.ipynb
//go:embed notebooks/10-momentum.ipynb notebooks/11-stochastic-gradient.ipynb
//go:embed notebooks/12-newton.ipynb notebooks/13-your-own-problem.ipynb
//go:embed notebooks/14-live-controls.ipynb notebooks/15-all-the-rates.ipynb
//go:embed notebooks/data/cycle-forecast.csv notebooks/data/cycle-hire.csv
var Source embed.FS
