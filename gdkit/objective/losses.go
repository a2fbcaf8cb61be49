package objective

import (
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/gdkit-go/gdkit/internal/glm"
	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
	"github.com/gdkit-go/gdkit/internal/output/text"
)

// meanLoss is factor times the mean of the loss over the rows.
func meanLoss(name string, loss glm.Loss, factor float64, data *glm.Data) *Model {
	return newModel(modelParts{name: name, meanFactor: factor, p: glm.Problem{Data: data, Loss: loss}})
}

// LeastSquares is ½‖Xw − y‖².
func LeastSquares(X mat.Matrix, y []float64) *Model {
	p := glm.Problem{Data: glm.NewData(X, y), Loss: glm.Squared{}, Weight: 1}
	return newModel(modelParts{name: "½‖Xw − y‖²", p: p})
}

// Lasso is ½‖Xw − y‖² + λ‖w‖₁. scikit-learn's alpha is λ divided by the number of rows.
func Lasso(X mat.Matrix, y []float64, lambda float64) *Model {
	return LeastSquares(X, y).WithL1(lambda)
}

// SquaredLoss is the mean of (xᵢᵀw − yᵢ)², the empirical risk of Karagiannis's Example 26.
func SquaredLoss(X mat.Matrix, y []float64) *Model {
	return meanLoss("mean squared loss", glm.Squared{}, 2, glm.NewData(X, y))
}

// AbsoluteLoss is the mean of |xᵢᵀw − yᵢ|.
func AbsoluteLoss(X mat.Matrix, y []float64) *Model {
	return meanLoss("mean absolute loss", glm.Absolute{}, 1, glm.NewData(X, y))
}

// HuberLoss is the mean of Huber's loss of the residuals r = xᵢᵀw − yᵢ: ½r² up to |r| = δ, and
// δ|r| − ½δ² beyond. It is smooth like the squared loss, but a row that is far off has no more
// effect on the fit than one that is off by δ. delta is in the units of y.
func HuberLoss(X mat.Matrix, y []float64, delta float64) *Model {
	data := glm.NewData(X, y)
	if !(delta > 0 && kernel.Finite(delta)) {
		data = data.Invalid(fmt.Errorf("the delta of HuberLoss is %v; it must be positive and finite", delta))
	}
	return meanLoss("mean Huber loss (δ = "+text.Short(delta)+")", glm.Huber{Delta: delta}, 1, data)
}

// HingeLoss is the mean of max(0, 1 − yᵢ·xᵢᵀw), for labels −1 and +1.
func HingeLoss(X mat.Matrix, y []float64) *Model {
	return meanLoss("mean hinge loss", glm.Hinge{}, 1, glm.NewData(X, y))
}

// LogisticLoss is the mean of log(1 + exp(−yᵢ·xᵢᵀw)), for labels −1 and +1.
func LogisticLoss(X mat.Matrix, y []float64) *Model {
	return meanLoss("mean logistic loss", glm.Logistic{}, 1, glm.NewData(X, y))
}

// WithL1 sets the penalty λ‖w‖₁.
func (m *Model) WithL1(lambda float64) *Model { return m.withPenalty(glm.L1(lambda)) }

// WithRidge sets the penalty (λ/2)‖w‖².
func (m *Model) WithRidge(lambda float64) *Model { return m.withPenalty(glm.Ridge(lambda)) }
