package api

import (
	"fmt"
	"go/types"
	"slices"
	"strings"
)

// A fact is one thing that is true of an exported name.
type fact struct {
	owner  string   // the name, with its package
	member string   // the field or method that the fact is about, if any
	line   string   // the fact as api.txt has it
	needs  []string // the types that it mentions, and the members that a caller needs to use them
}

// A describer lists facts. It leaves out the names of parameters, on which no caller depends.
type describer struct {
	exported []types.Object
	aliases  map[*types.TypeName]string // the exported names of types that are declared elsewhere
	facts    []fact
	needs    []string // of the fact that is being written
}

func factsOf(library []*types.Package) []fact {
	d := describer{aliases: map[*types.TypeName]string{}}
	for _, p := range library {
		for _, name := range p.Scope().Names() {
			if object := p.Scope().Lookup(name); object.Exported() {
				d.exported = append(d.exported, object)
			}
		}
	}
	for _, object := range d.exported {
		_, isType := object.(*types.TypeName)
		target, isNamed := types.Unalias(object.Type()).(*types.Named)
		if isType && isNamed && !slices.Contains(d.exported, types.Object(target.Obj())) {
			d.aliases[target.Obj()] = qualified(object)
		}
	}
	for _, object := range d.exported {
		switch object := object.(type) {
		case *types.Const:
			d.add(object, "", "is the %s %v", d.typeString(object.Type()), object.Val())
		case *types.TypeName:
			d.addType(object)
			d.addMethods(object)
		default:
			d.add(object, "", "is %s", d.typeString(object.Type()))
		}
	}
	return d.facts
}

func qualified(object types.Object) string {
	if object.Pkg() == nil {
		return object.Name()
	}
	return object.Pkg().Name() + "." + object.Name()
}

// add records a fact, which needs what typeString has met since the last one.
func (d *describer) add(owner types.Object, member, format string, args ...any) {
	d.facts = append(d.facts, fact{
		owner:  qualified(owner),
		member: member,
		line:   qualified(owner) + " " + fmt.Sprintf(format, args...),
		needs:  d.needs,
	})
	d.needs = nil
}

func (d *describer) addType(name *types.TypeName) {
	switch underlying := name.Type().Underlying().(type) {
	case *types.Struct:
		d.add(name, "", "is a struct")
		if types.Comparable(underlying) {
			d.add(name, "", "is comparable")
		}
		for field := range underlying.Fields() {
			if field.Exported() {
				d.add(name, field.Name(), "has the field %s %s", field.Name(), d.typeString(field.Type()))
			}
		}
	case *types.Interface:
		// An interface that users can implement is recorded whole, so that it cannot grow.
		isUnexported := func(method *types.Func) bool { return !method.Exported() }
		if slices.ContainsFunc(slices.Collect(underlying.Methods()), isUnexported) {
			d.addSealed(name, underlying)
		} else {
			d.add(name, "", "is the type %s", d.typeString(underlying))
		}
	default:
		d.add(name, "", "is the type %s", d.typeString(underlying))
	}
}

// addSealed describes an interface that only the library can implement.
func (d *describer) addSealed(name *types.TypeName, sealed *types.Interface) {
	d.add(name, "", "is an interface")
	for method := range sealed.Methods() {
		if method.Exported() {
			d.add(name, method.Name(), "has the method %s %s", method.Name(), d.typeString(method.Type()))
		}
	}
	for _, object := range d.exported {
		if _, isType := object.(*types.TypeName); !isType || types.IsInterface(object.Type()) {
			continue
		}
		if types.Implements(object.Type(), sealed) {
			d.add(name, "", "is implemented by %s", qualified(object))
		} else if types.Implements(types.NewPointer(object.Type()), sealed) {
			d.add(name, "", "is implemented by *%s", qualified(object))
		}
	}
}

func (d *describer) addMethods(name *types.TypeName) {
	ofValue := types.NewMethodSet(name.Type())
	for selection := range types.NewMethodSet(types.NewPointer(name.Type())).Methods() {
		method := selection.Obj()
		if !method.Exported() {
			continue
		}
		star := "*"
		if ofValue.Lookup(method.Pkg(), method.Name()) != nil {
			star = ""
		}
		signature := d.typeString(selection.Type())
		d.add(name, method.Name(), "has the method %s%s %s", star, method.Name(), signature)
	}
}

func (d *describer) typeString(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		return d.namedString(t)
	case *types.TypeParam:
		return fmt.Sprint("T", t.Index()+1)
	case *types.Pointer:
		return "*" + d.typeString(t.Elem())
	case *types.Slice:
		return "[]" + d.typeString(t.Elem())
	case *types.Map:
		return "map[" + d.typeString(t.Key()) + "]" + d.typeString(t.Elem())
	case *types.Signature:
		return "func" + d.signatureString(t)
	case *types.Interface:
		if t.IsMethodSet() {
			return d.interfaceString(t)
		}
	}
	return types.TypeString(t, (*types.Package).Name)
}

func (d *describer) namedString(t *types.Named) string {
	name, isAliased := d.aliases[t.Obj()]
	if !isAliased {
		name = qualified(t.Obj())
	}
	d.needs = append(d.needs, name)
	if underlying, ok := t.Underlying().(*types.Interface); ok {
		d.needMethods(underlying)
	}
	var args []string
	for arg := range t.TypeArgs().Types() {
		args = append(args, d.typeString(arg))
	}
	return name + bracketed(args)
}

func (d *describer) needMethods(t *types.Interface) {
	for method := range t.Methods() {
		d.needs = append(d.needs, method.Name())
	}
}

// needFields is for a parameter, since a struct that is passed by value is filled in by the caller.
func (d *describer) needFields(t types.Type) {
	switch t := t.Underlying().(type) {
	case *types.Slice:
		d.needFields(t.Elem())
	case *types.Struct:
		for field := range t.Fields() {
			d.needs = append(d.needs, field.Name())
		}
	}
}

func (d *describer) interfaceString(t *types.Interface) string {
	if t.Empty() {
		return "any"
	}
	d.needMethods(t)
	var methods []string
	for method := range t.Methods() {
		methods = append(methods, method.Name()+d.signatureString(method.Signature()))
	}
	return "interface{" + strings.Join(methods, "; ") + "}"
}

func (d *describer) signatureString(t *types.Signature) string {
	var typeParams []string
	for param := range t.TypeParams().TypeParams() {
		typeParams = append(typeParams, d.typeString(param)+" "+d.typeString(param.Constraint()))
	}
	for param := range t.Params().Variables() {
		d.needFields(param.Type())
	}
	params := d.tupleStrings(t.Params())
	if t.Variadic() {
		last := len(params) - 1
		params[last] = "..." + strings.TrimPrefix(params[last], "[]")
	}
	results := strings.Join(d.tupleStrings(t.Results()), ", ")
	if t.Results().Len() > 1 {
		results = "(" + results + ")"
	}
	return strings.TrimSpace(bracketed(typeParams) + "(" + strings.Join(params, ", ") + ") " + results)
}

func (d *describer) tupleStrings(tuple *types.Tuple) (list []string) {
	for variable := range tuple.Variables() {
		list = append(list, d.typeString(variable.Type()))
	}
	return list
}

func bracketed(list []string) string {
	if len(list) == 0 {
		return ""
	}
	return "[" + strings.Join(list, ", ") + "]"
}
