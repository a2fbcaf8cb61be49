package exercise

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"reflect"
)

// Unwritten is what a starter panics with, in place of the code that the student will write.
//
//nolint:revive,staticcheck // it reads as a blank, not as an error
var Unwritten = errors.New("this function is still to be written")

const problems = 8

// A Function is an exercise in which the student writes a function of type F.
type Function[F any] struct {
	// Name is whose the right answer is, as in "the heavy ball's is 0.72". It may be left out.
	Name string
	// Right is a right answer. The student's may change in place only the slices that this does.
	Right F
	// Run uses f on the trial's problem, and records what comes of it.
	Run func(t *Trial, f F)
	// Mistakes are wrong answers, under what to say to a student whose function behaves like one.
	// A wrong sign or factor, and a slice changed in place, are named without being listed.
	Mistakes map[string]F
	// Hint is shown after a wrong attempt whose mistake is not known.
	Hint string
}

// Check tries the student's function on eight problems, shows how it did, and reports whether it
// is right. Values agree if they differ by less than 1e-8 of the largest in the problem.
func (e Function[F]) Check(answer F) bool {
	writable := map[int]bool{}
	right, err := e.rightTrials(writable)
	if err != nil {
		return authorError(err)
	}
	if reflect.ValueOf(answer).IsNil() {
		return notYet("The function is nil.")
	}
	yours := e.trials(answer, func(argument int) bool { return writable[argument] })
	all := compare(yours, right)
	wrong := all.wrong()
	if len(wrong) == 0 {
		words := fmt.Sprintf("Yours is right on all %d problems.", problems)
		return correct(words, all[0].figure(e.Name))
	}
	first := wrong[0]
	if first.yours.unwritten {
		starter := "panic(exercise.Unwritten)" + first.yours.panicSite
		return notYet("Put your code in place of " + starter + ", and run its cell.")
	}
	advice := hintItems(e.Hint)
	mistake := cmp.Or(
		wrong.sliceMistake(),
		wrong.lengthMistake(),
		e.listedMistake(wrong),
		wrong.factorMistake(),
	)
	if mistake != "" {
		advice = []any{mistake}
	}
	return notYet(first.sentence(e.Name), advice, first.figure(e.Name))
}

// rightTrials also notes which arguments the right answer changes.
func (e Function[F]) rightTrials(writable map[int]bool) ([]*Trial, error) {
	isFunc := reflect.TypeFor[F]().Kind() == reflect.Func
	if !isFunc || reflect.ValueOf(e.Right).IsNil() || e.Run == nil {
		return nil, errors.New("exercise: a Function needs Run, and a function as Right")
	}
	trials := e.trials(e.Right, func(argument int) bool {
		writable[argument] = true
		return true
	})
	for _, t := range trials {
		if t.calls == 0 && t.failure == "" {
			t.failure = "Run never calls the function"
		}
		if t.failure != "" {
			return nil, fmt.Errorf("exercise: Right fails problem %d of its own exercise: %s", t.Number, t.failure)
		}
	}
	return trials, nil
}

func (e Function[F]) trials(f F, mayChange func(argument int) bool) []*Trial {
	trials := make([]*Trial, problems)
	for i := range trials {
		t := &Trial{Number: i, Rand: rand.New(rand.NewPCG(uint64(i), 17))}
		m := monitor{Trial: t, mayChange: mayChange}
		m.run(func() {
			monitored := m.wrap(reflect.ValueOf(f)).Interface().(F)
			e.Run(t, monitored)
		})
		trials[i] = t
	}
	return trials
}
