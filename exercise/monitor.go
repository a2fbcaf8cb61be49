package exercise

import (
	"fmt"
	"reflect"
	"regexp"
	"runtime"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A monitor notes in a trial whether a function panics, changes its arguments or aliases
// its results.
type monitor struct {
	*Trial
	mayChange func(argument int) bool
	inCall    bool // the function has been called and has not returned
}

// run calls trial, and turns a panic into the trial's failure.
func (m *monitor) run(trial func()) {
	defer func() {
		cause := recover()
		reason, isFailure := cause.(failure)
		switch {
		case cause == nil:
		case isFailure:
			m.failure = string(reason)
		case m.inCall:
			m.panicSite = panicSite()
			m.failure = fmt.Sprint("yours panics", m.panicSite, ": ", cause)
			m.unwritten = cause == any(Unwritten)
		default:
			m.failure = fmt.Sprint("what yours returns cannot be used: ", cause)
		}
	}()
	trial()
}

var cellFunction = regexp.MustCompile(`^main\.(\w+)$`)

// panicSite names the innermost function of a cell on the way to a panic.
// It may be that of an earlier exercise.
func panicSite() string {
	callers := make([]uintptr, 64)
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers)])
	for frame, more := frames.Next(); more; frame, more = frames.Next() {
		if name := cellFunction.FindStringSubmatch(frame.Function); name != nil && name[1] != "main" {
			return " in " + name[1]
		}
	}
	return ""
}

// wrap returns a function that calls f, and notes what it does with its slices.
func (m *monitor) wrap(f reflect.Value) reflect.Value {
	call := f.Call
	if f.Type().IsVariadic() {
		call = f.CallSlice
	}
	return reflect.MakeFunc(f.Type(), func(arguments []reflect.Value) []reflect.Value {
		before := make([][]float64, len(arguments))
		for i, argument := range arguments {
			before[i] = slices.Concat(rowsOf(argument)...)
		}
		m.calls++
		m.inCall = true
		results := call(arguments)
		m.inCall = false
		for i, argument := range arguments {
			if floats.Same(before[i], slices.Concat(rowsOf(argument)...)) {
				continue
			}
			if !m.mayChange(i) {
				m.changed = i + 1
			}
		}
		m.aliased = m.aliased || slices.ContainsFunc(results, aliasesRows)
		return results
	})
}

func rowsOf(v reflect.Value) [][]float64 {
	switch v := v.Interface().(type) {
	case []float64:
		return [][]float64{v}
	case [][]float64:
		return v
	}
	return nil
}

// aliasesRows reports whether the last two rows of v are one slice. It looks at the end of a path,
// since one may well begin with the same start twice.
func aliasesRows(v reflect.Value) bool {
	rows := rowsOf(v)
	last := len(rows) - 1
	if last < 1 || len(rows[last]) == 0 || len(rows[last-1]) == 0 {
		return false
	}
	return &rows[last][0] == &rows[last-1][0]
}
