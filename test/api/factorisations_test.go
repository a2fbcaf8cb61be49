package api

import (
	"go/types"
	"regexp"
	"testing"

	"golang.org/x/tools/go/packages"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

// What can call Dlarft, which in gonum v0.17.0 is wrong when columns end in zeros. The Solve methods
// of Dense and VecDense use QR or LQ unless the matrix is square.
var blockedFactorisation = regexp.MustCompile(`^gonum\.org/v1/gonum/(` +
	`mat\.(QR|LQ|SVD|GSVD|HOGSVD|Eigen|Cond|Dense\.Solve|VecDense\.SolveVec)|stat\.(PC|CC)|` +
	`lapack/lapack64\.(Geqrf|Gelqf|Gels|Gesvd|Geev|Ggsvd3|Orgqr|Orglq|Ormqr|Ormlq)|` +
	`lapack/gonum\.Implementation\.(Dlarft|Dge(qr|lq|rq)f|Dgels|Dgesvd|Dgeev|Dor[gm](qr|lq|ql|br)))$`)

func TestTheLibraryAvoidsGonumsBlockedFactorisations(t *testing.T) {
	testenv.Slow(t)
	testenv.DependOnSource()
	config := &packages.Config{Mode: packages.NeedTypes | packages.NeedTypesInfo, Dir: testenv.Root()}
	loaded, err := packages.Load(config, "./gdkit/...", "./internal/...", "./datasets/...")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatal("the library does not load: ", err)
	}
	seen := map[string]bool{}
	for _, p := range loaded {
		for identifier, object := range p.TypesInfo.Uses {
			name := qualifiedName(object)
			seen[name] = true
			if blockedFactorisation.MatchString(name) {
				const format = "%v uses %s; use internal/numeric/svd, Cholesky or an unblocked routine"
				t.Errorf(format, p.Fset.Position(identifier.Pos()), name)
			}
		}
	}
	if !seen["gonum.org/v1/gonum/lapack/gonum.Implementation.Dgebd2"] {
		t.Error("the names of gonum's methods are not read as expected")
	}
}

// qualifiedName returns path.Name, or path.Type.Name for a method.
func qualifiedName(object types.Object) string {
	if object.Pkg() == nil {
		return object.Name()
	}
	owner := object.Pkg().Path()
	if method, ok := object.(*types.Func); ok && method.Signature().Recv() != nil {
		receiver := method.Signature().Recv().Type()
		if pointer, ok := receiver.(*types.Pointer); ok {
			receiver = pointer.Elem()
		}
		owner = receiver.String()
	}
	return owner + "." + object.Name()
}
