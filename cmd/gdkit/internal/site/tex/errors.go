package tex

import "fmt"

// A texError is the value of the panic with which fail unwinds the parsing or the typesetting of
// a formula.
type texError struct{ error }

// fail abandons the formula. It does not return.
func fail(format string, values ...any) { panic(texError{fmt.Errorf(format, values...)}) }

// catch, when deferred, turns a panic from fail into an error. Any other panic goes on.
func catch(err *error) {
	switch cause := recover().(type) {
	case nil:
	case texError:
		*err = cause.error
	default:
		panic(cause)
	}
}
