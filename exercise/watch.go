package exercise

import (
	"fmt"
	"reflect"
	"regexp"
	"runtime"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A watch notes in a trial how a function misbehaves: by a panic, or with its slices.
type watch struct {
	*Trial
	mayChange func(argument int) bool
	inside    bool // of the function
}

func (w *watch) run(trial func()) {
	defer func() {
		cause := recover()
		switch reason, isFailure := cause.(failed); {
		case cause == nil:
		case isFailure:
			w.failure = string(reason)
		case w.inside:
			w.culprit = panicking()
			w.failure, w.blank = fmt.Sprint("yours panics", w.culprit, ": ", cause), cause == any(Unwritten)
		default:
			w.failure = fmt.Sprint("what yours returns cannot be used: ", cause)
		}
	}()
	trial()
}

var cellFunction = regexp.MustCompile(`^main\.(\w+)$`)

// panicking names the innermost function of a cell on the way to a panic. It may be that of an earlier exercise.
func panicking() string {
	callers := make([]uintptr, 64)
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers)])
	for frame, more := frames.Next(); more; frame, more = frames.Next() {
		if name := cellFunction.FindStringSubmatch(frame.Function); name != nil && name[1] != "main" {
			return " in " + name[1]
		}
	}
	return ""
}

// over returns f with the watch on it.
func (w *watch) over(f reflect.Value) reflect.Value {
	call := f.Call
	if f.Type().IsVariadic() {
		call = f.CallSlice
	}
	return reflect.MakeFunc(f.Type(), func(arguments []reflect.Value) []reflect.Value {
		before := make([][]float64, len(arguments))
		for i, argument := range arguments {
			before[i] = slices.Concat(rowsOf(argument)...)
		}
		w.calls++
		w.inside = true
		results := call(arguments)
		w.inside = false
		for i, argument := range arguments {
			if !floats.Same(before[i], slices.Concat(rowsOf(argument)...)) && !w.mayChange(i) {
				w.changed = i + 1
			}
		}
		w.shared = w.shared || slices.ContainsFunc(results, sharesRows)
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

// sharesRows looks at the end of a path, since one may well begin with the same start twice.
func sharesRows(v reflect.Value) bool {
	rows := rowsOf(v)
	last := len(rows) - 1
	return last > 0 && len(rows[last]) > 0 && len(rows[last-1]) > 0 && &rows[last][0] == &rows[last-1][0]
}
