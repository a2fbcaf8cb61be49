// Package stepper takes a method of gonum's optimize package one point at a time.
//
// optimize.Minimize evaluates the objective on goroutines of its own, where the caller
// can neither recover a panic nor stop a search. Here only the method's own arithmetic
// is on another goroutine, and a panic in that is passed on.
package stepper

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"
)

// A Stepper is one run of a method. It must be closed.
type Stepper struct {
	method              optimize.Method
	problem             optimize.Problem
	last                []float64
	operations, results chan optimize.Task
	answer              *optimize.Task // what the method is waiting for
	gone                chan struct{}  // closed when its goroutine has ended
	panicked            any
	over                error
}

// Start begins a run from w0. Uses must have been called on the method.
func Start(method optimize.Method, problem optimize.Problem, w0 []float64) *Stepper {
	s := &Stepper{
		method: method, problem: problem, last: slices.Clone(w0),
		operations: make(chan optimize.Task, 1), results: make(chan optimize.Task, 1), gone: make(chan struct{}),
	}
	method.Init(len(w0), 1)
	first := optimize.Task{Location: &optimize.Location{X: slices.Clone(w0)}}
	go func(results <-chan optimize.Task) {
		defer close(s.gone)
		defer func() { s.panicked = recover() }()
		method.Run(s.operations, results, []optimize.Task{first})
	}(s.results)
	return s
}

// Next returns the next point that differs from the last, or why there is none.
func (s *Stepper) Next() ([]float64, error) {
	// A search without gradients may rightly keep its best point for many iterations.
	patience := 1000 + 100*len(s.last)
	for repeats, requests := 0, 0; s.over == nil; requests++ {
		switch task := s.exchange(); {
		case task.Op == optimize.MethodDone:
			last := s.Close()
			if s.over = s.ending(); s.moveTo(last) {
				return s.last, nil
			}
		case task.Op != optimize.MajorIteration:
			if s.evaluate(task); requests > patience {
				s.over = errors.New("its search does not end")
			}
		case s.moveTo(task.X):
			return s.last, nil
		default:
			if repeats, requests = repeats+1, 0; repeats > patience {
				s.over = errors.New("it finds no better point")
			}
		}
	}
	return nil, s.over
}

// exchange hands back the last task, and waits for the next.
func (s *Stepper) exchange() optimize.Task {
	if s.answer != nil {
		s.results <- *s.answer
	}
	select {
	case task := <-s.operations:
		s.answer = &task
		return task
	case <-s.gone:
		panic(fmt.Sprint("gonum's method broke off: ", s.panicked))
	}
}

func (s *Stepper) ending() error {
	if method, ok := s.method.(interface {
		Status() (optimize.Status, error)
	}); ok {
		if _, err := method.Status(); err != nil {
			return err
		}
	}
	return errors.New("its own test is met")
}

func (s *Stepper) moveTo(w []float64) bool {
	if w == nil || slices.Equal(w, s.last) {
		return false
	}
	copy(s.last, w)
	return true
}

func (s *Stepper) evaluate(task optimize.Task) {
	if task.Op&optimize.FuncEvaluation != 0 {
		task.F = s.problem.Func(task.X)
	}
	if task.Op&optimize.GradEvaluation != 0 {
		task.Gradient = slices.Grow(task.Gradient[:0], len(task.X))[:len(task.X)]
		s.problem.Grad(task.Gradient, task.X)
	}
	if task.Op&optimize.HessEvaluation != 0 {
		if task.Hessian == nil || task.Hessian.IsEmpty() {
			task.Hessian = mat.NewSymDense(len(task.X), nil)
		}
		s.problem.Hess(task.Hessian, task.X)
	}
}

// Close ends the method's goroutine, and returns the point, if any, that it gives as it ends.
func (s *Stepper) Close() (last []float64) {
	operations, results := s.operations, s.results
	for {
		select {
		case results <- optimize.Task{Op: optimize.PostIteration}:
			close(results)
			results, s.results = nil, nil
		case task, open := <-operations:
			if !open {
				operations = nil
			} else if task.Op == optimize.MajorIteration {
				last = task.X
			}
		case <-s.gone:
			if len(operations) == 0 {
				return last
			}
		}
	}
}
