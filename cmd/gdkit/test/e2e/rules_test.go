package e2e

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/internal/testenv"
)

// GoNB's rules for cells, with what each cell shows. kernel_test.go puts the same cells to GoNB itself.
var cellRules = [][2]string{
	{testenv.SetUp, ""},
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

// Each of these is a notebook of its own, after a cell that says %noautoget.
var moreRules = map[string][][2]string{
	"a cell is package main": {
		{"type P struct{ X int }\n%%\ndefer func() { fmt.Println(recover()) }()\n_ = any(P{}).(string)", "interface conversion: interface {} is main.P, not string"},
		{"%%\nfmt.Println(json.Unmarshal([]byte(`[1]`), &P{}))", "json: cannot unmarshal array into Go value of type main.P"},
		{"%%\npc, _, _, _ := runtime.Caller(0)\nfmt.Println(runtime.FuncForPC(pc).Name())", "main.main"},
		{"%%\ngob.Register(P{})\nfile, _ := os.Create(\"p.gob\")\nfmt.Println(gob.NewEncoder(file).Encode(new(any(P{2}))))", "<nil>"},
		{"%%\ngob.Register(P{})\nfile, _ := os.Open(\"p.gob\")\nvar p any\nfmt.Println(gob.NewDecoder(file).Decode(&p))\nfmt.Println(p)", "<nil>\n{2}"},
	},
	"lines are those of main.go": {
		{"%%\nlog.New(os.Stdout, \"\", log.Lshortfile).Print(1)", "main.go:12: 1"},
		{"const one = 1\nconst (\n\ta, b = 1, 2\n\n\tc = 3\n)\ntype (\n\tT int\n\tU struct {\n\t\tT\n\t}\n)\n// lost\nvar v, w = 1,\n\t2\n// kept\nfunc here() { log.New(os.Stdout, \"\", log.Lshortfile).Print(2) }", ""},
		{"\n%%\n!true\nhere()\nlog.New(os.Stdout, \"\", log.Lshortfile).Print(3)", "main.go:28: 2\nmain.go:34: 3"},
	},
	"variables": {
		{"var n int\nfunc next() int { n++; return n }\nvar y, x = next(), next()\n%%\nfmt.Println(x, y)", "1 2"},
		{"var x = 10\n%%\nfmt.Println(x, y)", "10 1"},
		{"func two() (int, int) { return next(), next() }\nvar z, a = two()\n%%\nfmt.Println(a, y, z)", "3 1 2"},
		{"const (\n\tp, q = iota, iota\n)\n%%\nfmt.Println(p, q)", "0 1"},
	},
	"an import is for the cells that use it": {
		{`!*mkdir util && printf 'package util\nfunc init() { println("ready") }\nconst One = 1\n' > util/u.go && printf 'module example.org/util\n' > util/go.mod && go work init . ./util`, ""},
		{"%%\nprintln(\"before\")", "before"},
		{"import \"example.org/util\"\n%%\nprintln(util.One)", "ready\n1"},
		{"%%\nprintln(\"after\")", "after"},
		{"import _ \"example.org/util\"", "ready"},
		{"import _ \"embed\"\n%%\nprintln(\"one blank import replaces another\")", "one blank import replaces another"},
	},
	"files beside the cell": {
		{`!*mkdir words && printf deep > words/a.txt && printf 'package main\nimport _ "embed"\n//go:embed words/a.txt\nvar word string\nvar stat = struct{ N int }{42}\n' > helper.go`, ""},
		{"%%\nfmt.Println(word, stat.N)", "deep 42"},
		{"%%\nfmt.Println(word, stat.N)", "deep 42"},
		{"!*grep -c stat.N main.go", "1"},
		{"%%\nos.WriteFile(os.Getenv(\"GONB_TMP_DIR\")+\"/made.go\", []byte(\"package main\\nconst made = 7\"), 0o644)", ""},
		{"%%\nfmt.Println(made)", "7"},
	},
	"the streams keep their order": {
		{"%%\nfor i := range 2 {\n\tfmt.Println(\"step\", i)\n\ttime.Sleep(time.Second / 4)\n\tprintln(\"warning\", i)\n\ttime.Sleep(time.Second / 4)\n}", "step 0\nwarning 0\nstep 1\nwarning 1"},
	},
	"flags": {
		{"var who = \"nobody\"\n%%\nfmt.Println(who)", "nobody"},
		{"%goflags \"-ldflags=-X main.who=Ann\"\n%%\nfmt.Println(who)", "%goflags=[\"-ldflags=-X main.who=Ann\"]\nAnn"},
		{"%%\nfmt.Println(who + \"!\")", "Ann!"},
		{`!*printf '//go:build loud\npackage main\nfunc init() { who = "BOB" }\n' > loud.go` + "\n%goflags -tags=loud\n%%\nfmt.Println(who)", "%goflags=[\"-tags=loud\"]\nBOB"},
		{"%goflags \"\"\n%%\nfmt.Println(who)", "%goflags=[]\nnobody"},
	},
	"special lines": {
		{"import \"math\"\nconst c = 1\ntype T int\nvar v = 1\nfunc f() {}\nfunc (T) M() {}", ""},
		{"%rm math c T v f T~M", ". removed import math\n. removed const c\n. removed type T\n. removed var v\n. removed func f\n. removed func T~M"},
		{"%rm f\n%%\nprintln(\"on we go\")", ". key \"f\" not found in any definition, not removed\non we go"},
		{"%cd /\n%cd\n%%\nfmt.Println(os.Getwd())", "Changed directory to \"/\"\nCurrent directory: \"/\"\n/ <nil>"},
		{"%args one two", ""},
		{"func main() { fmt.Println(os.Args[1:]) }", "[one two]"},
		{"func hello() { fmt.Println(os.Args[1:]) }\nfunc main() { hello() }", "[]"},
		{"%exec hello", ""},
		{"%reset\nvar hello = 1\n%%\nfmt.Println(hello)", "* State reset: all memorized declarations discarded.\n1"},
	},
}

// The last cell of each of these fails, here and on GoNB, with the message that follows it.
var failingRules = map[string][]string{
	"what is under %% does not persist": {"%%\nlocal := 1\nfmt.Println(local)", "%%\nfmt.Println(local)", "undefined: local"},
	"a block goes with its first name":  {"const (\n\teta = 0.1\n\tsteps = 5\n)", "const eta = 0.2\n%%\nfmt.Println(eta, steps)", "undefined: steps"},
	"a block keeps its other names":     {"const (\n\teta = 0.1\n\tsteps = 5\n)", "const steps = 6", "steps redeclared"},
	"what one call gave goes together":  {"var whole, part = math.Modf(1.5)", "var part = 0\n%%\nfmt.Println(whole, part)", "undefined: whole"},
	"versions of a package clash":       {"import \"math/rand\"", "import \"math/rand/v2\"\n%%\nfmt.Println(rand.IntN(1))", "rand redeclared"},
}

// followsAllRules puts every rule to one way of running a notebook in place.
func followsAllRules(t *testing.T, run func(t *testing.T, path string) *exec.Cmd) {
	notebooks := map[string][][2]string{"with gdkit": cellRules}
	for name, rules := range moreRules {
		notebooks[name] = append([][2]string{{"%noautoget", ""}}, rules...)
	}
	for name, rules := range notebooks {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			path := rulesNotebook(t, rules)
			succeeds(t, run(t, path))
			followsRules(t, path, rules)
		})
	}
	for name, rule := range failingRules {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			fails(t, run(t, testenv.Notebook(t, "%noautoget", rule[0], rule[1])), rule[2])
		})
	}
	t.Run("a skipped cell keeps its output", func(t *testing.T) {
		t.Parallel()
		path := testenv.Notebook(t, "[live]%%\nlive()")
		stored := strings.Replace(text(path), `"outputs":[]`, `"outputs":[{"output_type":"stream","name":"stdout","text":"kept"}]`, 1)
		machine{t: t}.write(path, strings.Replace(stored, `"execution_count":null`, `"execution_count":41`, 1))
		succeeds(t, run(t, path))
		contains(t, text(path), `"kept"`, `"execution_count": 41`)
	})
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
	followsAllRules(t, func(_ *testing.T, path string) *exec.Cmd { return gdkit("run", "--write", path) })
	forgotten := testenv.Notebook(t, "%noautoget\n%%\nlocal := 1\nfmt.Println(local)", "%%\nfmt.Println(local)")
	fails(t, gdkit("run", forgotten), "cell 2, line 2", "undefined: local")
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
