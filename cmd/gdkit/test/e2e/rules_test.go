package e2e

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

// A rule is a cell, and what it shows after the cells before it have run.
type rule struct{ cell, shows string }

// GoNB's rules for cells. kernel_test.go runs the same cells on GoNB itself.
var cellRules = []rule{
	{testenv.SetUp, ""},
	{"func f() int { return 1 }\nfunc g() int { return 10 * f() }\n%%\nfmt.Println(g())", "10"},
	{"func f() int { return 2 }\n%%\nlocal := g()\nfmt.Println(local)", "20"},
	{"package main\n\nfunc main() { local := \"own main\"; fmt.Println(local) }", "own main"},
	{
		"var (\n" +
			"\ta = 1\n" +
			"\tb = a + 1\n" +
			")\n" +
			"const (\n" +
			"\tp = iota\n" +
			"\tq\n" +
			")\n" +
			"%%\n" +
			"a++\n" +
			"fmt.Println(a, b, q)",
		"2 2 1",
	},
	{"var a = 5\n%main\nfmt.Println(a, b, p)", "5 6 0"},
	{
		"type T struct{ n int }\n" +
			"func (t T) String() string { return \"old\" }\n" +
			"%%\n" +
			"fmt.Println(T{})",
		"old",
	},
	{
		"func (t T) String() string { return \"new\" }\n" +
			"%%\n" +
			"fmt.Printf(\"%v %T\\n\", T{}, T{})",
		"new main.T",
	},
	{"import r \"math/rand/v2\"\n%%\nfmt.Println(r.IntN(1), utf8.RuneLen('é'))", "0 2"},
	{"var who = flag.String(\"who\", \"\", \"\")\n%% --who \"Ann Lee\"\nfmt.Println(*who)", "Ann Lee"},
	{"func hello() { fmt.Println(\"hello\" + *who) }\n%exec hello", "hello"},
	{
		"%%\n" +
			"fmt.Print(string(gdkit.Must(os.ReadFile(\"note.txt\"))))\n" +
			"!echo written \\\n" +
			"first > note.txt",
		"written first",
	},
	{"%env COLOUR blue\n!echo $COLOUR", "Set: COLOUR=\"blue\"\nblue"},
	{
		"%%\n" +
			"var slot show.Slot\n" +
			"slot.Display(\"first\")\n" +
			"show.Display(\"after\")\n" +
			"slot.Display(\"replaced\")",
		"replaced\nafter",
	},
	{
		"%%\nfor range 50 {\n\tshow.Display(strings.Repeat(\"x\", 100_000))\n}",
		strings.TrimSpace(strings.Repeat(strings.Repeat("x", 100_000)+"\n", 50)),
	},
	{"func init_one() { fmt.Println(\"init one\") }", "init one"},
	{
		"func loud(s string) int { fmt.Println(s); return 0 }\n" +
			"var z = loud(\"z\")\n" +
			"var y = loud(\"y\")",
		"y\nz\ninit one",
	},
	{
		"func init_one() { fmt.Println(\"again\") }\n" +
			"var z = 0\n" +
			"%%\n" +
			"fmt.Println(\"main\")",
		"y\nagain\nmain",
	},
}

// Each of these is a notebook of its own, after a cell that says %noautoget.
var moreRules = map[string][]rule{
	"a cell is package main": {
		{
			"type P struct{ X int }\n" +
				"%%\n" +
				"defer func() { fmt.Println(recover()) }()\n" +
				"_ = any(P{}).(string)",
			"interface conversion: interface {} is main.P, not string",
		},
		{
			"%%\nfmt.Println(json.Unmarshal([]byte(`[1]`), &P{}))",
			"json: cannot unmarshal array into Go value of type main.P",
		},
		{
			"%%\n" +
				"pc, _, _, _ := runtime.Caller(0)\n" +
				"fmt.Println(runtime.FuncForPC(pc).Name())",
			"main.main",
		},
		{
			"%%\n" +
				"gob.Register(P{})\n" +
				"file, _ := os.Create(\"p.gob\")\n" +
				"fmt.Println(gob.NewEncoder(file).Encode(new(any(P{2}))))",
			"<nil>",
		},
		{
			"%%\n" +
				"gob.Register(P{})\n" +
				"file, _ := os.Open(\"p.gob\")\n" +
				"var p any\n" +
				"fmt.Println(gob.NewDecoder(file).Decode(&p))\n" +
				"fmt.Println(p)",
			"<nil>\n{2}",
		},
	},
	"lines are those of main.go": {
		{"%%\nlog.New(os.Stdout, \"\", log.Lshortfile).Print(1)", "main.go:12: 1"},
		{
			"const one = 1\n" +
				"const (\n" +
				"\ta, b = 1, 2\n\n" +
				"\tc = 3\n" +
				")\n" +
				"type (\n" +
				"\tT int\n" +
				"\tU struct {\n" +
				"\t\tT\n" +
				"\t}\n" +
				")\n" +
				"// lost\n" +
				"var v, w = 1,\n" +
				"\t2\n" +
				"// kept\n" +
				"func here() { log.New(os.Stdout, \"\", log.Lshortfile).Print(2) }",
			"",
		},
		{
			"\n" +
				"%%\n" +
				"!true\n" +
				"here()\n" +
				"log.New(os.Stdout, \"\", log.Lshortfile).Print(3)",
			"main.go:28: 2\nmain.go:34: 3",
		},
	},
	"variables": {
		{
			"var n int\n" +
				"func next() int { n++; return n }\n" +
				"var y, x = next(), next()\n" +
				"%%\n" +
				"fmt.Println(x, y)",
			"1 2",
		},
		{"var x = 10\n%%\nfmt.Println(x, y)", "10 1"},
		{
			"func two() (int, int) { return next(), next() }\n" +
				"var z, a = two()\n" +
				"%%\n" +
				"fmt.Println(a, y, z)",
			"3 1 2",
		},
		{"const (\n\tp, q = iota, iota\n)\n%%\nfmt.Println(p, q)", "0 1"},
	},
	"an import is for the cells that use it": {
		{
			`!*mkdir util && ` +
				`printf 'package util\nfunc init() { println("ready") }\nconst One = 1\n' > util/u.go && ` +
				`printf 'module example.org/util\n' > util/go.mod && go work init . ./util`,
			"",
		},
		{"%%\nprintln(\"before\")", "before"},
		{"import \"example.org/util\"\n%%\nprintln(util.One)", "ready\n1"},
		{"%%\nprintln(\"after\")", "after"},
		{"import _ \"example.org/util\"", "ready"},
		{
			"import _ \"embed\"\n" +
				"%%\n" +
				"println(\"one blank import replaces another\")",
			"one blank import replaces another",
		},
	},
	"files beside the cell": {
		{
			`!*mkdir words && printf deep > words/a.txt && ` +
				`printf 'package main\nimport _ "embed"\n//go:embed words/a.txt\n` +
				`var word string\nvar stat = struct{ N int }{42}\n' > helper.go`,
			"",
		},
		{"%%\nfmt.Println(word, stat.N)", "deep 42"},
		{"%%\nfmt.Println(word, stat.N)", "deep 42"},
		{"!*grep -c stat.N main.go", "1"},
		{
			"%%\n" +
				"os.WriteFile(os.Getenv(\"GONB_TMP_DIR\")+\"/made.go\", " +
				"[]byte(\"package main\\nconst made = 7\"), 0o644)",
			"",
		},
		{"%%\nfmt.Println(made)", "7"},
	},
	"the streams keep their order": {
		{
			"%%\n" +
				"for i := range 2 {\n" +
				"\tfmt.Println(\"step\", i)\n" +
				"\ttime.Sleep(time.Second / 4)\n" +
				"\tprintln(\"warning\", i)\n" +
				"\ttime.Sleep(time.Second / 4)\n" +
				"}",
			"step 0\nwarning 0\nstep 1\nwarning 1",
		},
	},
	"flags": {
		{"var who = \"nobody\"\n%%\nfmt.Println(who)", "nobody"},
		{
			"%goflags \"-ldflags=-X main.who=Ann\"\n%%\nfmt.Println(who)",
			"%goflags=[\"-ldflags=-X main.who=Ann\"]\nAnn",
		},
		{"%%\nfmt.Println(who + \"!\")", "Ann!"},
		{
			`!*printf '//go:build loud\npackage main\nfunc init() { who = "BOB" }\n' > loud.go` +
				"\n%goflags -tags=loud\n%%\nfmt.Println(who)",
			"%goflags=[\"-tags=loud\"]\nBOB",
		},
		{"%goflags \"\"\n%%\nfmt.Println(who)", "%goflags=[]\nnobody"},
	},
	"special lines": {
		{"import \"math\"\nconst c = 1\ntype T int\nvar v = 1\nfunc f() {}\nfunc (T) M() {}", ""},
		{
			"%rm math c T v f T~M",
			". removed import math\n" +
				". removed const c\n" +
				". removed type T\n" +
				". removed var v\n" +
				". removed func f\n" +
				". removed func T~M",
		},
		{
			"%rm f\n%%\nprintln(\"on we go\")",
			". key \"f\" not found in any definition, not removed\non we go",
		},
		{
			"%cd /\n%cd\n%%\nfmt.Println(os.Getwd())",
			"Changed directory to \"/\"\nCurrent directory: \"/\"\n/ <nil>",
		},
		{"%args one two", ""},
		{"func main() { fmt.Println(os.Args[1:]) }", "[one two]"},
		{"func hello() { fmt.Println(os.Args[1:]) }\nfunc main() { hello() }", "[]"},
		{"%exec hello", ""},
		{
			"%reset\nvar hello = 1\n%%\nfmt.Println(hello)",
			"* State reset: all memorized declarations discarded.\n1",
		},
	},
}

// The second cell of each of these fails with the message, here and on GoNB.
var failingRules = map[string]struct{ first, second, message string }{
	"what is under %% does not persist": {
		"%%\nlocal := 1\nfmt.Println(local)",
		"%%\nfmt.Println(local)",
		"undefined: local",
	},
	"a block goes with its first name": {
		"const (\n\teta = 0.1\n\tsteps = 5\n)",
		"const eta = 0.2\n%%\nfmt.Println(eta, steps)",
		"undefined: steps",
	},
	"a block keeps its other names": {
		"const (\n\teta = 0.1\n\tsteps = 5\n)",
		"const steps = 6",
		"steps redeclared",
	},
	"what one call gave goes together": {
		"var whole, part = math.Modf(1.5)",
		"var part = 0\n%%\nfmt.Println(whole, part)",
		"undefined: whole",
	},
	"versions of a package clash": {
		"import \"math/rand\"",
		"import \"math/rand/v2\"\n%%\nfmt.Println(rand.IntN(1))",
		"rand redeclared",
	},
}

// followsAllRules tests every rule on one way of running a notebook in place.
func followsAllRules(t *testing.T, run func(t *testing.T, path string) *exec.Cmd) {
	notebooks := map[string][]rule{"with gdkit": cellRules}
	for name, rules := range moreRules {
		notebooks[name] = append([]rule{{"%noautoget", ""}}, rules...)
	}
	for name, rules := range notebooks {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := rulesNotebook(t, rules)
			succeeds(t, run(t, path))
			followsRules(t, path, rules)
		})
	}
	for name, r := range failingRules {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			fails(t, run(t, testenv.Notebook(t, "%noautoget", r.first, r.second)), r.message)
		})
	}
	t.Run("a skipped cell keeps its output", func(t *testing.T) {
		t.Parallel()
		path := testenv.Notebook(t, "[live]%%\nlive()")
		testenv.Replace(t, path,
			`"outputs":[]`, `"outputs":[{"output_type":"stream","name":"stdout","text":"kept"}]`,
			`"execution_count":null`, `"execution_count":41`)
		succeeds(t, run(t, path))
		contains(t, readFile(path), `"kept"`, `"execution_count": 41`)
	})
}

func rulesNotebook(t *testing.T, rules []rule) string {
	var cells []string
	for _, r := range rules {
		cells = append(cells, r.cell)
	}
	return testenv.Notebook(t, cells...)
}

func followsRules(t *testing.T, path string, rules []rule) {
	t.Helper()
	for i, got := range outputsOf(path) {
		if got != rules[i].shows {
			t.Errorf("%s\nshows %.300q, want %.300q", rules[i].cell, got, rules[i].shows)
		}
	}
}

func TestTheRunnerFollowsGoNBsRules(t *testing.T) {
	t.Parallel()
	followsAllRules(t, func(_ *testing.T, path string) *exec.Cmd { return gdkit("run", "--write", path) })
	forgotten := testenv.Notebook(t, "%noautoget\n%%\nlocal := 1\nfmt.Println(local)", "%%\nfmt.Println(local)")
	fails(t, gdkit("run", forgotten), "cell 2, line 2", "undefined: local")
}

func TestANotebookNeedsNoSetUpCellAndKeepsItsOrder(t *testing.T) {
	t.Parallel()
	rules := []rule{
		{
			"%%\n" +
				"for i := range 3 {\n" +
				"\tfmt.Println(i)\n" +
				"\tshow.Display(objective.PLQ().Value([]float64{2}))\n" +
				"}",
			"0\n2.75\n1\n2.75\n2\n2.75",
		},
		{"[live]%widgets\nnot even Go", ""},
	}
	path := rulesNotebook(t, rules)
	succeeds(t, gdkit("run", path, "--write"))
	followsRules(t, path, rules)
}
