package linear

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/internal/numeric/kernel"
)

const (
	manyColumns = 64 // with more than this, a LASSO is solved on working sets

	newColumns = 250 // a step takes in this many, or as many as are in use
	nearPull   = 0.9 // a column is worth taking in once its slope is this share of λ
	fewJoining = 0.3 // as a share of those in use
	roughGain  = 300 // by which a step cuts the gap while more than a few are joining
)

// UsesWorkingSets reports whether a step of [Problem.Sweeper] is many sweeps.
func (p *Problem) UsesWorkingSets() bool { return p.HasGap() && p.Cols > manyColumns }

// workingSets solves a LASSO on the few columns that can matter: those in use,
// and those whose slopes are steepest. A pass over the whole of X, which the
// caller makes between steps, then shows which others must join.
type workingSets struct {
	*Problem
	columns  [][]float64 // copies, made when first needed; centred if there is an intercept
	norms    []float64   // their squared lengths
	slopes   []float64
	relative float64 // the duality gap to aim for, as a share of the value
	pause    func()
}

func (ws *workingSets) step(w []float64, value float64, grad []float64) {
	_, beta := ws.Split(w)
	ws.smoothSlopes(ws.slopes, w, grad)
	chosen, settled := ws.choose(beta)
	ws.fetch(chosen)

	sub := subproblem{l1: ws.L1 / ws.Weight, ridge: ws.Ridge / ws.Weight, residual: slices.Clone(ws.y), pause: ws.pause}
	yMean := floats.Sum(ws.y) / float64(ws.Rows)
	if ws.Intercept {
		floats.AddConst(-yMean, sub.residual)
	}
	for _, j := range chosen {
		sub.columns, sub.norms, sub.beta = append(sub.columns, ws.columns[j]), append(sub.norms, ws.norms[j]), append(sub.beta, beta[j])
		if beta[j] != 0 {
			kernel.Axpy(sub.residual, -beta[j], ws.columns[j])
		}
	}
	// While columns are still joining in numbers, accuracy would be wasted.
	goal := ws.relative * value / 2
	if !settled {
		goal = max(goal, ws.Gap(w, value, grad)/roughGain)
	}
	sub.solve(goal / ws.Weight)
	for k, j := range chosen {
		beta[j] = sub.beta[k]
	}
	if ws.Intercept {
		w[0] = yMean - kernel.Dot(ws.Problem.columns().mean, beta)
	}
}

// choose also reports whether so few columns want to join that the set is probably final.
func (ws *workingSets) choose(beta []float64) (chosen []int, settled bool) {
	var candidates []int
	joining := 0
	for j, b := range beta {
		if pull := math.Abs(ws.slopes[j]) / ws.L1; b != 0 {
			chosen = append(chosen, j)
		} else if pull > nearPull {
			if candidates = append(candidates, j); pull > 1 {
				joining++
			}
		}
	}
	settled = float64(joining) <= fewJoining*float64(len(chosen))
	slices.SortFunc(candidates, func(a, b int) int { return cmp.Compare(math.Abs(ws.slopes[b]), math.Abs(ws.slopes[a])) })
	chosen = append(chosen, candidates[:min(len(candidates), max(newColumns, len(chosen)))]...)
	slices.Sort(chosen)
	return chosen, settled
}

func (ws *workingSets) fetch(chosen []int) {
	fresh := slices.DeleteFunc(slices.Clone(chosen), func(j int) bool { return ws.columns[j] != nil })
	block, norms := make([]float64, len(fresh)*ws.Rows), make([]float64, len(fresh))
	ws.gather(block, norms, fresh)
	for k, j := range fresh {
		ws.columns[j], ws.norms[j] = block[k*ws.Rows:][:ws.Rows], norms[k]
	}
}
