package exercise

import (
	"errors"
	"fmt"
	"reflect"
)

// A Question is an exercise whose answer is a value of type A.
type Question[A any] struct {
	// Starter is the answer that the cell comes with. It does not count as an attempt.
	Starter A
	// Try says whether an answer is right, and in a sentence what comes of it.
	Try func(answer A) (right bool, outcome string)
	// Hint is shown after a wrong attempt.
	Hint string
}

// Check tells the student whether the answer is right, and reports that too.
// A panic in Try, as from gdkit.Must, is shown as the outcome.
func (q Question[A]) Check(answer A) bool {
	if q.Try == nil {
		return authorError(errors.New("exercise: the Question has no Try"))
	}
	right, outcome := q.try(answer)
	switch {
	case right:
		return correct(outcome)
	case reflect.DeepEqual(answer, q.Starter):
		return notYet(outcome, "Put in your own answer, and run the cell.")
	case zeros(reflect.ValueOf(answer)) > zeros(reflect.ValueOf(q.Starter)):
		advice := "Your answer has a 0. If you typed a fraction, mind that " + integerDivision
		return notYet(outcome, advice, hintItems(q.Hint))
	}
	return notYet(outcome, hintItems(q.Hint))
}

func (q Question[A]) try(answer A) (right bool, outcome string) {
	defer func() {
		if cause := recover(); cause != nil {
			outcome = fmt.Sprintf("That cannot be tried: %v.", cause)
		}
	}()
	return q.Try(answer)
}

// zeros counts the floating-point zeros in a value.
func zeros(v reflect.Value) (n int) {
	switch v.Kind() {
	case reflect.Slice, reflect.Array:
		for _, element := range v.Seq2() {
			n += zeros(element)
		}
	case reflect.Struct:
		for _, field := range v.Fields() {
			n += zeros(field)
		}
	default:
		if v.CanFloat() && v.Float() == 0 {
			n = 1
		}
	}
	return n
}
