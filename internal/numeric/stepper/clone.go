package stepper

import (
	"math"
	"math/rand/v2"
	"reflect"

	"gonum.org/v1/gonum/optimize"
)

// CloneSettings returns a method with the same settings and none of the state, so that runs
// do not disturb one another. A type that is not gonum's is returned as it is, since
// nothing tells its settings from its state.
func CloneSettings(method optimize.Method) optimize.Method {
	return fresh(reflect.ValueOf(method)).Interface().(optimize.Method)
}

// Types of these packages can be copied: in gonum's the settings are the exported
// fields, and a source of random numbers is a plain value.
var (
	gonumPackage  = reflect.TypeFor[optimize.LBFGS]().PkgPath()
	randomPackage = reflect.TypeFor[rand.PCG]().PkgPath()
)

func fresh(v reflect.Value) reflect.Value {
	if v.Kind() == reflect.Interface && !v.IsNil() {
		return fresh(v.Elem())
	}
	if v.Kind() != reflect.Pointer || v.IsNil() || v.Elem().Kind() != reflect.Struct {
		return v
	}
	original, copied := v.Elem(), reflect.New(v.Type().Elem())
	switch original.Type().PkgPath() {
	case randomPackage:
		copied.Elem().Set(original)
	case gonumPackage:
		for field, value := range original.Fields() {
			if field.IsExported() {
				copied.Elem().FieldByIndex(field.Index).Set(fresh(value))
			}
		}
	default:
		return v
	}
	return copied
}

// DisableDefaultThreshold keeps one of gonum's methods from stopping at a gradient of 1e-12, which
// means nothing without units. A threshold that the user has set is kept.
func DisableDefaultThreshold(method optimize.Method) {
	settings := reflect.Indirect(reflect.ValueOf(method))
	if settings.Type().PkgPath() != gonumPackage {
		return
	}
	threshold := settings.FieldByName("GradStopThreshold")
	if threshold.IsValid() && threshold.IsZero() {
		threshold.SetFloat(math.NaN())
	}
}
