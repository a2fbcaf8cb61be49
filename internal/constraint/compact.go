package constraint

import "github.com/gdkit-go/gdkit/internal/reflection"

// A Compact set can minimise a linear function, as gdkit.Ball and gdkit.Simplex do.
type Compact interface {
	Set
	LinearMinimizer(dst, slope []float64)
}

// AsCompact returns the set as a Compact one, or nil.
func AsCompact(set Set) Compact {
	compact, ok := set.(Compact)
	if !ok || reflection.Embeds[Compact](set) { // a type that embeds one may project on another set
		return nil
	}
	return compact
}
