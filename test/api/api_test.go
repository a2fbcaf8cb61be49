package api

import (
	"flag"
	"fmt"
	"go/types"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

var record = flag.Bool("record", false, "add what is new to api.txt")

// A line of api.txt is a fact that a program may rely on, so that an incompatible
// change makes a line untrue. It is text, unlike apidiff's record, so that a change can be reviewed.
func TestTheAPIOnlyGrows(t *testing.T) {
	testenv.DependOnSource()
	loaded, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedTypes, Dir: testenv.Root()}, "./gdkit/...", "./widgets", "./exercise/...", "./datasets")
	file, readErr := os.ReadFile("api.txt")
	if err != nil || readErr != nil {
		t.Fatal(err, readErr)
	}
	var now []string
	for _, p := range loaded {
		now = append(now, facts(p.Types)...)
	}
	recorded := strings.FieldsFunc(string(file), func(r rune) bool { return r == '\n' })
	for _, fact := range recorded {
		if !slices.Contains(now, fact) {
			t.Errorf("a released program may rely on this, and it is no longer so: %s", fact)
		}
	}
	for _, fact := range now {
		if !*record && !slices.Contains(recorded, fact) {
			t.Errorf("new; if it is meant to last, run go test ./test/api -record: %s", fact)
		}
	}
	if slices.Sort(now); *record && !t.Failed() {
		if err := os.WriteFile("api.txt", []byte(strings.Join(now, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

// The compiler names the results of a function that returns from a range over an iterator.
var madeUpName = regexp.MustCompile(`#rv\d+ `)

func facts(p *types.Package) (facts []string) {
	short := (*types.Package).Name
	add := func(format string, args ...any) {
		facts = append(facts, madeUpName.ReplaceAllString(fmt.Sprintf(format, args...), ""))
	}
	for _, name := range p.Scope().Names() {
		object := p.Scope().Lookup(name)
		if !object.Exported() {
			continue
		}
		name = p.Name() + "." + name
		if constant, ok := object.(*types.Const); ok {
			add("%s is the %s %v", name, types.TypeString(object.Type(), short), constant.Val())
			continue
		}
		if _, ok := object.(*types.TypeName); !ok {
			add("%s is %s", name, types.TypeString(object.Type(), short))
			continue
		}
		fields, isStruct := object.Type().Underlying().(*types.Struct)
		if !isStruct {
			add("%s is the type %s", name, types.TypeString(object.Type().Underlying(), short)) // so an interface cannot grow
		} else if add("%s is a struct", name); types.Comparable(fields) {
			add("%s is comparable", name)
		}
		for i := 0; isStruct && i < fields.NumFields(); i++ {
			if field := fields.Field(i); field.Exported() {
				add("%s has the field %s %s", name, field.Name(), types.TypeString(field.Type(), short))
			}
		}
		for method := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
			star := "*"
			if types.NewMethodSet(object.Type()).Lookup(p, method.Obj().Name()) != nil {
				star = ""
			}
			if method.Obj().Exported() {
				add("%s has the method %s%s %s", name, star, method.Obj().Name(), types.TypeString(method.Type(), short))
			}
		}
	}
	return facts
}
