// Package reflection answers two questions about a user's value that its static type cannot.
package reflection

import "reflect"

// IsNil reports whether x is nil, a nil pointer or a nil function.
func IsNil(x any) bool {
	v := reflect.ValueOf(x)
	if !v.IsValid() {
		return true
	}
	return (v.Kind() == reflect.Pointer || v.Kind() == reflect.Func) && v.IsNil()
}

// Embeds reports whether x is a struct, or a pointer to one, with an embedded field that
// implements the interface I. A method promoted from that field knows nothing of the
// methods that the struct overrides.
func Embeds[I any](x any) bool {
	t := reflect.TypeOf(x)
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if t.Kind() != reflect.Struct {
		return false
	}
	wanted := reflect.TypeFor[I]()
	for field := range t.Fields() {
		implements := field.Type.Implements(wanted) || reflect.PointerTo(field.Type).Implements(wanted)
		if field.Anonymous && implements {
			return true
		}
	}
	return false
}
