// Package absent finds the nil that hides inside an interface value.
package absent

import "reflect"

// Is reports whether x is nil, a nil pointer or a nil function.
func Is(x any) bool {
	v := reflect.ValueOf(x)
	return !v.IsValid() || (v.Kind() == reflect.Pointer || v.Kind() == reflect.Func) && v.IsNil()
}
