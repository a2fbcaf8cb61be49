package known

import (
	"errors"
	"slices"
	"strings"
)

// combine does what a sum and a maximum share. It brings the parts to the same
// variables, and lets rule add the rest. One part alone keeps all its facts.
func combine(parts []*Form, name func(names []string) string, rule func(f *Form, parts []*Form)) *Form {
	f, names := &Form{}, make([]string, len(parts))
	if len(parts) == 0 {
		f.Err = errors.New("a sum or a maximum needs at least one objective")
	}
	for i, part := range parts {
		names[i], f.Err = part.String(), errors.Join(f.Err, part.fault())
	}
	if len(parts) == 1 {
		*f = *parts[0]
		f.Owner = nil
	} else if f.Err == nil {
		if parts, f.Err = f.align(parts); f.Err == nil {
			f.share(parts)
			rule(f, parts)
		}
	}
	f.Name = name(names)
	return f
}

// share sets the facts that a sum and a maximum get from their parts in the same way.
func (f *Form) share(parts []*Form) {
	f.Convex = all(parts, func(part *Form) bool { return part.Convex })
	f.Differenced = slices.ContainsFunc(parts, func(part *Form) bool { return part.Differenced })
	for _, part := range parts {
		f.Fits = append(f.Fits, part.Fits...)
	}
	f.Check = func(dim int) error {
		for _, part := range parts {
			if err := part.check(dim); err != nil {
				return err
			}
		}
		return nil
	}
}

func all(parts []*Form, has func(*Form) bool) bool {
	return !slices.ContainsFunc(parts, func(part *Form) bool { return !has(part) })
}

func listed(names []string) string { return strings.Join(names, ", ") }
