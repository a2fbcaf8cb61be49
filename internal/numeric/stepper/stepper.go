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

// ErrThreshold says that a method has stopped where its settings told it to.
var ErrThreshold = errors.New("the gradient is below its GradStopThreshold")

// A Stepper is one run of a method. It must be closed.
type Stepper struct {
	method     optimize.Method
	problem    optimize.Problem
	last       []float64          // the point that Next returned last
	operations chan optimize.Task // from the method
	results    chan optimize.Task // to the method
	pending    *optimize.Task     // the task that the method is waiting to get back
	done       chan struct{}      // closed when the method's goroutine has ended
	panicValue any                // what that goroutine panicked with, if it did
	err        error              // why there are no more points
}

// Start begins a run from w0. Uses must have been called on the method.
func Start(method optimize.Method, problem optimize.Problem, w0 []float64) *Stepper {
	s := &Stepper{
		method:     method,
		problem:    problem,
		last:       slices.Clone(w0),
		operations: make(chan optimize.Task, 1),
		results:    make(chan optimize.Task, 1),
		done:       make(chan struct{}),
	}
	method.Init(len(w0), 1)
	first := optimize.Task{Location: &optimize.Location{X: slices.Clone(w0)}}
	go func(results <-chan optimize.Task) {
		defer close(s.done)
		defer func() { s.panicValue = recover() }()
		method.Run(s.operations, results, []optimize.Task{first})
	}(s.results)
	return s
}

// Next returns the next point that differs from the last, or why there is none.
func (s *Stepper) Next() ([]float64, error) {
	// A search without gradients may rightly keep its best point for many iterations.
	limit := 1000 + 100*len(s.last)
	repeats := 0 // iterations that ended on the same point
	for requests := 0; s.err == nil; requests++ {
		task := s.exchange()
		var w []float64
		switch task.Op {
		case optimize.MethodDone:
			w = s.Close()
			s.err = s.stopReason()
		case optimize.MajorIteration:
			w = task.X
			if !s.isNew(w) {
				repeats++
				requests = 0
			}
			if repeats > limit {
				s.err = errors.New("it finds no better point")
			}
		default:
			s.evaluate(task)
			if requests > limit {
				s.err = errors.New("its search does not end")
			}
		}
		if s.isNew(w) {
			copy(s.last, w)
			return s.last, nil
		}
	}
	return nil, s.err
}

func (s *Stepper) isNew(w []float64) bool { return w != nil && !slices.Equal(w, s.last) }

// exchange hands back the last task, and waits for the next.
func (s *Stepper) exchange() optimize.Task {
	if s.pending != nil {
		s.results <- *s.pending
	}
	select {
	case task := <-s.operations:
		s.pending = &task
		return task
	case <-s.done:
		panic(fmt.Sprint("gonum's method broke off: ", s.panicValue))
	}
}

// stopReason says why a method that is done has stopped.
func (s *Stepper) stopReason() error {
	type withStatus interface {
		Status() (optimize.Status, error)
	}
	if method, ok := s.method.(withStatus); ok {
		status, err := method.Status()
		if err != nil {
			return err
		}
		if status == optimize.GradientThreshold {
			return ErrThreshold
		}
	}
	return errors.New("its own test is met")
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
			results = nil
			s.results = nil
		case task, open := <-operations:
			if !open {
				operations = nil
			} else if task.Op == optimize.MajorIteration {
				last = task.X
			}
		case <-s.done:
			if len(operations) == 0 {
				return last
			}
		}
	}
}
