package datasets

import (
	"context"
	"errors"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/objective"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

// An Estimator says which linear model [Table.Fit] fits. Its zero value fits a ridge regression, or
// for labels a logistic regression with a ridge, and chooses the penalty by cross-validation.
type Estimator struct {
	// Loss is Logistic if left out and the target holds two words, or only 0 and 1, or only −1
	// and +1, or if Spec.Positive is set. For any other target it is Squared.
	Loss  Loss
	Delta float64 // the δ of the Huber loss, in the units of the target

	Penalty Penalty // Ridge if left out
	// Lambda is the penalty's λ, beside the mean loss on standardised columns. If left out, it is
	// the one with the least error in cross-validation.
	Lambda float64

	// The next fields say how to cross-validate, as those of [objective.Folds] do.
	Folds   int       // 5 if left out
	Seed    uint64    // the same seed gives the same folds
	Lambdas []float64 // the penalties to try, in place of the usual ones
	// Group names a column. Rows that have the same value in it are held out together. Table.Fit
	// does not use it as a feature, unless Spec.Features names it.
	Group string
	// Time names a column of numbers or dates. Each fold is then predicted from earlier rows alone.
	Time     string
	Progress func(done, total int) // show.Tally gives one

	Context context.Context // if it ends, so does the fit, with an error
}

// Loss is the loss that an [Estimator] minimises.
type Loss int

// The losses, which package objective describes.
const (
	Squared  Loss = iota + 1 // predicts the mean of a quantity
	Absolute                 // predicts its median, which outliers hardly move
	Huber                    // is squared up to Estimator.Delta, and absolute beyond
	Logistic                 // predicts a label, with its probability
	Hinge                    // predicts a label, as a support vector machine
)

// Penalty is the penalty that an [Estimator] puts on every coefficient but the intercept.
type Penalty int

// The penalties.
const (
	Ridge     Penalty = iota // (λ/2)‖w‖², which shrinks the coefficients
	Lasso                    // λ‖w‖₁, which also makes some of them exactly 0
	NoPenalty                // none, and so no cross-validation
)

// validate checks that the fields make sense together.
func (e Estimator) validate() error {
	crossValidates := e.Folds != 0 || e.Lambdas != nil || e.Group != "" || e.Time != ""
	switch {
	case e.Loss < 0 || e.Loss > Hinge:
		return fmt.Errorf("Estimator.Loss is %d, which is none of the choices", e.Loss)
	case e.Penalty < Ridge || e.Penalty > NoPenalty:
		return fmt.Errorf("Estimator.Penalty is %d, which is none of the choices", e.Penalty)
	case e.Loss == Huber && e.Delta == 0:
		return errors.New("the Huber loss needs Estimator.Delta, " +
			"the residual beyond which a row counts as an outlier")
	case e.Loss != Huber && e.Delta != 0:
		return errors.New("Estimator.Delta is set, but only the Huber loss has one")
	case e.Lambda < 0 || !kernel.Finite(e.Lambda):
		return fmt.Errorf("Estimator.Lambda is %v; it must be positive and finite", e.Lambda)
	case e.Penalty == NoPenalty && e.Lambda != 0:
		return errors.New("Estimator.Lambda is set, but there is no penalty")
	case crossValidates && !e.choosesLambda():
		return errors.New("Estimator says how to cross-validate, but there is no λ to choose; " +
			"leave out Lambda or NoPenalty, or else Folds, Lambdas, Group and Time")
	case e.Group != "" && e.Time != "":
		return errors.New("only one of Estimator.Group and Estimator.Time may be set")
	}
	return nil
}

func (e Estimator) choosesLambda() bool { return e.Lambda == 0 && e.Penalty != NoPenalty }

// options returns those of each run of the solver.
func (e Estimator) options() []gdkit.Option {
	if e.Context == nil {
		return nil
	}
	return []gdkit.Option{gdkit.Context(e.Context)}
}

func (l Loss) takesLabels() bool { return l == Logistic || l == Hinge }

// model returns the mean loss with an intercept, and as yet no penalty.
func (e Estimator) model(x mat.Matrix, y []float64) *objective.Model {
	var f *objective.Model
	switch e.Loss {
	case Squared:
		f = objective.SquaredLoss(x, y)
	case Absolute:
		f = objective.AbsoluteLoss(x, y)
	case Huber:
		f = objective.HuberLoss(x, y, e.Delta)
	case Logistic:
		f = objective.LogisticLoss(x, y)
	case Hinge:
		f = objective.HingeLoss(x, y)
	}
	return f.WithIntercept()
}

// addTo returns the model with this penalty, and the name under which a predictor saves it.
func (p Penalty) addTo(f *objective.Model, lambda float64) (*objective.Model, string) {
	switch p {
	case Ridge:
		return f.WithRidge(lambda), "ridge"
	case Lasso:
		return f.WithL1(lambda), "L1"
	}
	return f, ""
}
