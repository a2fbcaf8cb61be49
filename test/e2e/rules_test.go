package e2e

import (
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

// GoNB's rules for cells, with what each cell shows. kernel_test.go puts the same cells to GoNB itself.
var cellRules = [][2]string{
	{testenv.SetUp, `%goflags=["-ldflags=-s -w"]`},
	{"func f() int { return 1 }\nfunc g() int { return 10 * f() }\n%%\nfmt.Println(g())", "10"},
	{"func f() int { return 2 }\n%%\nlocal := g()\nfmt.Println(local)", "20"},
	{"package main\n\nfunc main() { local := \"own main\"; fmt.Println(local) }", "own main"},
	{"var (\n\ta = 1\n\tb = a + 1\n)\nconst (\n\tp = iota\n\tq\n)\n%%\na++\nfmt.Println(a, b, q)", "2 2 1"},
	{"var a = 5\n%main\nfmt.Println(a, b, p)", "5 6 0"},
	{"type T struct{ n int }\nfunc (t T) String() string { return \"old\" }\n%%\nfmt.Println(T{})", "old"},
	{"func (t T) String() string { return \"new\" }\n%%\nfmt.Printf(\"%v %T\\n\", T{}, T{})", "new main.T"},
	{"import r \"math/rand/v2\"\n%%\nfmt.Println(r.IntN(1), utf8.RuneLen('é'))", "0 2"},
	{"var who = flag.String(\"who\", \"\", \"\")\n%% --who \"Ann Lee\"\nfmt.Println(*who)", "Ann Lee"},
	{"func hello() { fmt.Println(\"hello\" + *who) }\n%exec hello", "hello"},
	{"%%\nfmt.Print(string(gdkit.Must(os.ReadFile(\"note.txt\"))))\n!echo written \\\nfirst > note.txt", "written first"},
	{"%env COLOUR blue\n!echo $COLOUR", "Set: COLOUR=\"blue\"\nblue"},
	{"%%\nvar slot show.Slot\nslot.Display(\"first\")\nshow.Display(\"after\")\nslot.Display(\"replaced\")", "replaced\nafter"},
	{"%%\nfor range 50 {\n\tshow.Display(strings.Repeat(\"x\", 100_000))\n}", strings.TrimSpace(strings.Repeat(strings.Repeat("x", 100_000)+"\n", 50))},
	{"func init_one() { fmt.Println(\"init one\") }", "init one"},
	{"func loud(s string) int { fmt.Println(s); return 0 }\nvar z = loud(\"z\")\nvar y = loud(\"y\")", "y\nz\ninit one"},
	{"func init_one() { fmt.Println(\"again\") }\nvar z = 0\n%%\nfmt.Println(\"main\")", "y\nagain\nmain"},
}

func rulesNotebook(t *testing.T, rules [][2]string) string {
	var cells []string
	for _, rule := range rules {
		cells = append(cells, rule[0])
	}
	return testenv.Notebook(t, cells...)
}

func followsRules(t *testing.T, path string, rules [][2]string) {
	t.Helper()
	for i, got := range outputsOf(path) {
		if got != rules[i][1] {
			t.Errorf("%s\nshows %.300q, want %.300q", rules[i][0], got, rules[i][1])
		}
	}
}

func TestTheRunnerFollowsGoNBsRules(t *testing.T) {
	t.Parallel()
	path := rulesNotebook(t, cellRules)
	succeeds(t, gdkit("run", "--write", path))
	followsRules(t, path, cellRules)
}

func TestANotebookNeedsNoSetUpCellAndKeepsItsOrder(t *testing.T) {
	t.Parallel()
	rules := [][2]string{
		{"%%\nfor i := range 3 {\n\tfmt.Println(i)\n\tshow.Display(objective.PLQ().Value([]float64{2}))\n}", "0\n2.75\n1\n2.75\n2\n2.75"},
		{"[live]%widgets\nnot even Go", ""},
	}
	path := rulesNotebook(t, rules)
	succeeds(t, gdkit("run", path, "--write"))
	followsRules(t, path, rules)
}
