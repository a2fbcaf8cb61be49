package datasets_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

// flatten writes a table as its names and then its rows: a|b / 1|2.
func flatten(table *datasets.Table) string {
	lines := make([][]string, table.Len()+1)
	for _, name := range table.Names() {
		lines[0] = append(lines[0], strings.TrimPrefix(name, "column "))
		for i, word := range must(table.Strings(name)) {
			lines[i+1] = append(lines[i+1], word)
		}
	}
	var all []string
	for _, line := range lines {
		all = append(all, strings.Join(line, "|"))
	}
	return strings.Join(all, " / ")
}

// A tableCase is a file, and the table in it as flatten writes it.
type tableCase struct{ file, want string }

func wantTables(t *testing.T, cases []tableCase, opts ...datasets.Option) {
	t.Helper()
	for _, c := range cases {
		table, err := datasets.Read(strings.NewReader(c.file), opts...)
		if err != nil {
			t.Errorf("%q: %v", c.file, err)
		} else if got := flatten(table); got != c.want {
			t.Errorf("%q:\n got %s\nwant %s", c.file, got, c.want)
		}
	}
}

func TestColumnsAlignedWithSpaces(t *testing.T) {
	const prose = "Sensor 7 was moved on day 12.\n" +
		"It was cleaned and dried, and then put back.\n" +
		"See the log for more about that\n"
	wantTables(t, []tableCase{
		{
			"" +
				"time      mass sigma\n" +
				"2000.00   10.00   3.00\n" +
				"2000.25   10.50   3.25\n",
			"time|mass|sigma / 2000|10|3 / 2000.25|10.5|3.25",
		},
		{
			"" +
				"    x     y\n" +
				" 0.50  1.00\n" +
				" 1.50 12.25\n" +
				" 2.50  3.00\n",
			"x|y / 0.5|1 / 1.5|12.25 / 2.5|3",
		},
		{
			"" +
				"    x     y\n" +
				" 0.50  1.00\n" +
				" 1.50123.25\n" +
				" 2.50  3.00\n" +
				" 3.50-12.25\n" +
				" 4.50  5.00\n",
			"x|y / 0.5|1 / 1.5|123.25 / 2.5|3 / 3.5|-12.25 / 4.5|5",
		},
		{
			"" +
				"#     t      x\n" +
				"   0.00   1.25\n" +
				"   0.10   1.50\n",
			"t|x / 0|1.25 / 0.1|1.5",
		},
		{
			"" +
				"# made by a program\n" +
				"# t x y\n" +
				"0.0e+00 1.0e+00 2.0e+00\n" +
				"1.0e+00 3.0e+00 4.0e+00\n",
			"t|x|y / 0|1|2 / 1|3|4",
		},
		{
			"" +
				"# Body mass  Wing span\n" +
				"  1.5        2\n" +
				"  3          4\n",
			"Body mass|Wing span / 1.5|2 / 3|4",
		},
		{
			"" +
				"Body mass Wing span\n" +
				"     1.50      2.25\n" +
				"    13.00      4.50\n",
			"Body mass|Wing span / 1.5|2.25 / 13|4.5",
		},
		{
			"" +
				"   body mass  x\n" +
				"0        1.5  2\n" +
				"1       13.0  4\n" +
				"2        2.5  7\n",
			"body mass|x / 1.5|2 / 13|4 / 2.5|7",
		},
		{
			"" +
				"Rank Team        Conf\n" +
				"   1 Oak St      X1\n" +
				"   2 Elm         X2\n" +
				"   3 Ash         X1\n",
			"Rank|Team|Conf / 1|Oak St|X1 / 2|Elm|X2 / 3|Ash|X1",
		},
		{
			"" +
				"town       rain  sun\n" +
				"Ulm         1.5    2\n" +
				"New York           4\n" +
				"Graz       12.5    6\n",
			"town|rain|sun / Ulm|1.5|2 / New York||4 / Graz|12.5|6",
		},
		{
			"" +
				"Full name  Age\n" +
				"Ann Lee  30\n" +
				"Boris Ray  25\n" +
				"Cy Nakamura  41\n",
			"Full name|Age / Ann Lee|30 / Boris Ray|25 / Cy Nakamura|41",
		},
		{
			"" +
				"when                 level\n" +
				"2020-01-01 10:00:00    1.5\n" +
				"2020-01-01 11:00:00    2.5\n",
			"when|level / 2020-01-01 10:00:00|1.5 / 2020-01-01 11:00:00|2.5",
		},
		{strings.Repeat("# a remark\n", 20_000) + "x y\n1 2\n", "x|y / 1|2"},
		{
			"" +
				"site  group   y\n" +
				"A     control 1.5\n" +
				"Birch         2.5\n" +
				"C     treated 3.5\n" +
				"D     control 4.5\n",
			"site|group|y / A|control|1.5 / Birch||2.5 / C|treated|3.5 / D|control|4.5",
		},
		{
			"" +
				"Cycle hire data\n" +
				"x y z\n" +
				"1 2 3\n" +
				"4 5 7\n",
			"x|y|z / 1|2|3 / 4|5|7",
		},
		{
			"" +
				"# an odd \"quote\n" +
				"An \"open quote\n" +
				"\n" +
				"x y\n" +
				"1 2\n" +
				"4 5\n",
			"x|y / 1|2 / 4|5",
		},
		{
			strings.Repeat(prose, 700) + "\nx y\n1 2\n4 5\n7 9",
			"x|y / 1|2 / 4|5 / 7|9",
		},
	})
}

func TestNISTsFilesNeedNoOption(t *testing.T) {
	const names = `Bennett5 BoxBOD Chwirut1 Chwirut2 DanWood ENSO Eckerle4 Gauss1 Gauss2 Gauss3
		Hahn1 Kirby2 Lanczos1 Lanczos2 Lanczos3 MGH09 MGH10 MGH17 Misra1a Misra1b Misra1c Misra1d
		Nelson Rat42 Rat43 Roszman1 Thurber`
	for _, name := range strings.Fields(names) {
		path := testenv.ReferenceData(t, "nist", name+".dat")
		lines := strings.Split(strings.TrimSpace(string(must(os.ReadFile(path)))), "\n")
		table, err := datasets.Load(path)
		if err != nil {
			t.Error(err)
			continue
		}
		header, rows := lines[59], lines[60:] // as each file says, the data begin on line 61
		for j, column := range strings.Fields(header)[1:] {
			var want vec
			for _, row := range rows {
				want = append(want, must(strconv.ParseFloat(strings.Fields(row)[j], 64)))
			}
			wantColumn(t, table, column, want...)
		}
	}
}

func TestALineThatCouldBeARowIsKept(t *testing.T) {
	wantTables(t, []tableCase{
		{
			"site,depth,ph\nAlder,**,**\nBirch,1.5,6.8\nCedar,2.5,7.1\n",
			"site|depth|ph / Alder|**|** / Birch|1.5|6.8 / Cedar|2.5|7.1",
		},
		{
			"site,depth,ph\nAlder,dry,dry\nBirch,1.5,6.8\nCedar,2.5,7.1\n",
			"site|depth|ph / Alder|dry|dry / Birch|1.5|6.8 / Cedar|2.5|7.1",
		},
		{
			"site,depth,ph\nAlder,-,-\nBirch,1.5,6.8\nCedar,2.5,7.1\n",
			"site|depth|ph / Alder|| / Birch|1.5|6.8 / Cedar|2.5|7.1",
		},
		{"x,y\n<0.5,<0.1\n1,2\n3,4\n", "x|y / <0.5|<0.1 / 1|2 / 3|4"},
		{"x\nfoo\n1\n2\n", "x / foo / 1 / 2"},
		{
			"tag,n,likes\n#go,5,1.5\n#rust,NA,NA\n#c,7,2.5\n",
			"tag|n|likes / #go|5|1.5 / #rust|| / #c|7|2.5",
		},
		{"tag,n\n#rust,\nplain,5\n%x,\n", "tag|n / #rust| / plain|5 / %x|"},
		{"who,a,b\nAnn,1,2\nBo,2,3\n\nCy Lee,,\n", "who|a|b / Ann|1|2 / Bo|2|3 / Cy Lee||"},
		{"rank,n\n# 1,5\n# 2,6\n", "rank|n / # 1|5 / # 2|6"},
		{"tag,n\n#go,5\n#rust,**\n#c,7\n#zig,8\n", "tag|n / #go|5 / #rust|** / #c|7 / #zig|8"},
		{"Ann,,\nBo,1,2\nCy,3,4\n", "1|2|3 / Ann|| / Bo|1|2 / Cy|3|4"},
		{
			"0,1,2,3,4,5\n6,7,8,9,10,11\n12,13,14,15,16,17\n",
			"1|2|3|4|5|6 / 0|1|2|3|4|5 / 6|7|8|9|10|11 / 12|13|14|15|16|17",
		},
		{
			"1,20,300\n1.5,20.5,300.25\n4.5,7.5,1.25\n",
			"1|2|3 / 1|20|300 / 1.5|20.5|300.25 / 4.5|7.5|1.25",
		},
		{"Ann,0\nBo,1.5\nCy,7.5\n", "1|2 / Ann|0 / Bo|1.5 / Cy|7.5"},
		{
			"Ann,1990,2001\nBo,1985,1999\nCy,1970,1980\n",
			"1|2|3 / Ann|1990|2001 / Bo|1985|1999 / Cy|1970|1980",
		},
	})
	wantTables(t, []tableCase{
		{
			"site,depth,ph\nAlder,bdl,nm\nBirch,1.5,6.8\nCedar,2.5,7.1\n",
			"site|depth|ph / Alder|| / Birch|1.5|6.8 / Cedar|2.5|7.1",
		},
		{
			"Alder,bdl,nm\nBirch,1.5,6.8\nCedar,2.5,7.1\n",
			"1|2|3 / Alder|| / Birch|1.5|6.8 / Cedar|2.5|7.1",
		},
	}, datasets.MissingAs("bdl", "nm"))
}

func TestTotalIsLeftOutOnlyIfItIsOne(t *testing.T) {
	wantTables(t, []tableCase{
		{
			"firm,sales\nShell,386\nBP,248\nTotal,263\n",
			"firm|sales / Shell|386 / BP|248 / Total|263",
		},
		{
			"firm,rank,sales\nShell,1,386\nBP,2,248\nTotal,3,263\n",
			"firm|rank|sales / Shell|1|386 / BP|2|248 / Total|3|263",
		},
		{
			"firm,sales\nShell,386\nTotal,634\nBP,248\n",
			"firm|sales / Shell|386 / Total|634 / BP|248",
		},
		{
			"firm,sales\nShell,386\nBP,248\nTotal,263\n\nSource: their books\n",
			"firm|sales / Shell|386 / BP|248 / Total|263",
		},
		{
			"firm,a,b\nA,1,5\nB,2,6\nC,4,9\nTotal,3,**\n",
			"firm|a|b / A|1|5 / B|2|6 / C|4|9 / Total|3|**",
		},
		{"firm,a\nA,1.09\nB,2.50\nTotal,1.09\n", "firm|a / A|1.09 / B|2.5 / Total|1.09"},
		{"firm,sales\nShell,386\nBP,248\nTotal,634\n", "firm|sales / Shell|386 / BP|248"},
		{
			"firm,sales,a,b\nShell,386,1.5,7\nBP,248,2.5,9\nTOTAL:,634,1.9,8\n",
			"firm|sales|a|b / Shell|386|1.5|7 / BP|248|2.5|9",
		},
		{
			"firm,share\nA,33.3\nB,33.3\nC,33.3\nTotal,100.0\n",
			"firm|share / A|33.3 / B|33.3 / C|33.3",
		},
		{"firm;sales\nA;1.200,5\nB;900\nGesamt;2.100,5\n", "firm|sales / A|1200.5 / B|900"},
	})
	wantNote(t, read(t, "firm,sales\nShell,386\nBP,248\nTotal,263\n"), "datasets.LastLine(3)")
	wantTables(t, []tableCase{
		{
			"firm,sales\nShell,386\nBP,248\nTotal,634\nBy 1,2,3\n",
			"firm|sales / Shell|386 / BP|248 / Total|634",
		},
	}, datasets.LastLine(4))
}

func TestHeadersOfEveryKind(t *testing.T) {
	wantTables(t, []tableCase{
		{
			"time,flux,temp\n" +
				"TS,W/m2,Deg C\n" +
				",Avg,Avg\n" +
				"2024-01-01,10.5,16.5\n" +
				"2024-01-02,11.5,16.25\n",
			"time|flux|temp / 2024-01-01|10.5|16.5 / 2024-01-02|11.5|16.25",
		},
		{
			"dose,group,response\n-,,-\n0.5,control,12\n1.5,treated,15\n",
			"dose|group|response / 0.5|control|12 / 1.5|treated|15",
		},
		{"x,y\n-,-\n1,2\n3,5\n", "x|y / 1|2 / 3|5"},
		{
			",Sales,Sales\nregion,2019,2020\nNorth,1.5,2.5\nSouth,3.5,1.25\n",
			"region|2019|2020 / North|1.5|2.5 / South|3.5|1.25",
		},
		{"# x, y\n1 2\n4 5.5\n", "x|y / 1|2 / 4|5.5"},
		{
			"# time (s) height [m]\n0.0e+00 1.5e+00\n1.0e+00 2.5e+00\n",
			"time (s)|height [m] / 0|1.5 / 1|2.5",
		},
		{
			"nm,400.5,401,401.5,402,402.5,403,403.5\nA,1,5,2,7,3,9,4\n",
			"nm|400.5|401|401.5|402|402.5|403|403.5 / A|1|5|2|7|3|9|4",
		},
		{"x,y\nfloat,float\n1,2\n3,4\n", "x|y / 1|2 / 3|4"},
		{"name,height\n,cm\nAnn,170\nBo,180\n", "name|height / Ann|170 / Bo|180"},
		{
			"id,Bikes?,,Commute?\n,Road,Cargo,Response\n1,Road,,Yes\n2,,Cargo,No\n3,Road,,Yes\n",
			"id|Bikes? Road|Bikes? Cargo|Commute? / 1|Road||yes / 2||Cargo|no / 3|Road||yes",
		},
		{
			"land,2019,,2020,\n,men,women,men,women\nUK,1,2,3,4\nFR,5,6,7,9\n",
			"land|2019 men|2019 women|2020 men|2020 women / UK|1|2|3|4 / FR|5|6|7|9",
		},
		{
			",Heat,,Wind\nday,low,high,speed\n1,2,3,4\n5,6,7,9\n",
			"day|low|high|speed / 1|2|3|4 / 5|6|7|9",
		},
		{"key,a,a,b\n,x,y,x\np,1.5,2,3\nq,4,5,6\n", "key|a x|a y|b / p|1.5|2|3 / q|4|5|6"},
		{"region,2022\nNorth,-2.5\nSouth,4.25\n", "region|2022 / North|-2.5 / South|4.25"},
		{"Land,2022,2021\nChina,15,17\nIndia,3,4\n", "Land|2022|2021 / China|15|17 / India|3|4"},
		{
			"Land,2019.0,2020.0\nChina,15,17\nIndia,3,4\n",
			"Land|2019.0|2020.0 / China|15|17 / India|3|4",
		},
		{"land,1/22/20,1/23/20\nUK,1,2\nFR,3,4\n", "land|1/22/20|1/23/20 / UK|1|2 / FR|3|4"},
		{",0\n0,1.25\n1,0.5\n2,7.5\n", "0 / 1.25 / 0.5 / 7.5"},
		{
			"0,1,2,3,4\n5,3,8,1,1\n2,9,4,4,7\n8,1,1,0,3\n",
			"0|1|2|3|4 / 5|3|8|1|1 / 2|9|4|4|7 / 8|1|1|0|3",
		},
		{"# of rooms,price\n2,100\n3,150\n", "# of rooms|price / 2|100 / 3|150"},
		{"row.names,dose,y\n1,0.5,3\n2,1.5,4\n", "dose|y / 0.5|3 / 1.5|4"},
		{"dose\ty\n7\t0.5\t3\n9\t1.5\t4\n", "dose|y / 0.5|3 / 1.5|4"},
		{"Name,City\nAnn,Rome\nBo,Oslo\n", "Name|City / Ann|Rome / Bo|Oslo"},
		{
			"Title,,\nName,City,Land\nAnn,Rome,Italy\nBo,Oslo,Norway\n",
			"Name|City|Land / Ann|Rome|Italy / Bo|Oslo|Norway",
		},
		{
			"Station,Oslo\nLatitude,59.9\nHeight,94\n\ntime,heat\n1,2\n3,4\n5,7\n",
			"time|heat / 1|2 / 3|4 / 5|7",
		},
		{"name,kinds\nA,x;y;z\nB,p;q;r\nC,x;q;z\n", "name|kinds / A|x;y;z / B|p;q;r / C|x;q;z"},
		{"x, y\n1, 2\n3, 4\n", "x|y / 1|2 / 3|4"},
	})
	wantWords(t, read(t, "row.names,y\n7,3\n9,4\n"), "row.names", "7", "9")
}

var optionPattern = regexp.MustCompile(`datasets\.(\w+)\(([^)]*)\)`)

// optionsIn returns the options that a message names. One that it does not know is left empty.
func optionsIn(message string) (opts []datasets.Option) {
	for _, m := range optionPattern.FindAllStringSubmatch(message, -1) {
		name, argument := m[1], m[2]
		var opt datasets.Option
		switch name {
		case "Header":
			opt = datasets.Header(argument == "true")
		case "SkipLines":
			opt = datasets.SkipLines(must(strconv.Atoi(argument)))
		case "HeaderLines":
			opt = datasets.HeaderLines(must(strconv.Atoi(argument)))
		case "Separator":
			opt = datasets.Separator(rune(argument[1]))
		}
		opts = append(opts, opt)
	}
	return opts
}

// Each reading that a refusal offers must come about when its options are given.
func TestAnUnclearLayoutNamesItsReadingsAndTheirOptions(t *testing.T) {
	for file, want := range map[string][]string{
		"0\n1.25\n0.5\n-1.5\n": {
			"0 / 1.25 / 0.5 / -1.5",
			"1 / 0 / 1.25 / 0.5 / -1.5",
		},
		"Region,2022\nNorth,5\nSouth,7\n": {
			"Region|2022 / North|5 / South|7",
			"1|2 / Region|2022 / North|5 / South|7",
		},
		"0,1\n0.1,0.9\n0.2,0.82\n": {
			"0|1 / 0.1|0.9 / 0.2|0.82",
			"1|2 / 0|1 / 0.1|0.9 / 0.2|0.82",
		},
		"1,oops\n2,5\n3,7\n": {
			"1|oops / 2|5 / 3|7",
			"1|2 / 1|oops / 2|5 / 3|7",
		},
		"who,a,b\nKind,up,down\nAnn,1,2\nBo,3,4\n": {
			"who|a|b / Ann|1|2 / Bo|3|4",
			"who|a|b / Kind|up|down / Ann|1|2 / Bo|3|4",
		},
		"a;b,c\nd;e,f\ng;h,i\n": {
			"a|b,c / d|e,f / g|h,i",
			"a;b|c / d;e|f / g;h|i",
		},
	} {
		_, err := datasets.Read(strings.NewReader(file))
		if err == nil {
			t.Errorf("%q is read on a guess", file)
			continue
		}
		var got []string
		for reading := range strings.SplitSeq(err.Error(), "; or ") {
			got = append(got, flatten(read(t, file, optionsIn(reading)...)))
		}
		slices.Sort(got)
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Errorf("%q: %v\nleads to %q", file, err, got)
		}
	}
}

func TestALayoutThatIsGivenIsUsedAsItIs(t *testing.T) {
	wantTables(t, []tableCase{
		{"x,y\n1,2\n3,4\n5,6\n", "x|y / 3|4 / 5|6"},
	}, datasets.HeaderLines(2))
	wantTables(t, []tableCase{
		{"x,y\n(m),(kg)\n3,4\n", "x|y / (m)|(kg) / 3|4"},
	}, datasets.HeaderLines(1))
	wantTables(t, []tableCase{
		{"A title\nx,y\n3,4\n", "1|2 / x|y / 3|4"},
	}, datasets.SkipLines(1), datasets.HeaderLines(0))
	wantTables(t, []tableCase{
		{"A title\nx,y\n3,4\n5,6\n", "1|2 / x|y / 3|4 / 5|6"},
		{"x,y\nm,s\n3,4\n", "1|2 / x|y / m|s / 3|4"},
	}, datasets.Header(false))
	wantTables(t, []tableCase{
		{"1,2\n3,4\n1,2\n", "1|2 / 3|4 / 1|2"},
	}, datasets.Header(true))
	wantTables(t, []tableCase{
		{"Full name  Age\nAnn Lee  30\n", "Full|name|Age / Ann|Lee|30"},
	}, datasets.Separator(' '))
	wantTables(t, []tableCase{
		{"a,b,c,d,e\n1,2\n3,4\n5,6,7\n", "a|b|c|d|e / 1|2||| / 3|4||| / 5|6|7||"},
	}, datasets.PadShortRows())
}

func TestADamagedRowIsNeverSkipped(t *testing.T) {
	const baskets = "fruit,bread,soup,milk\nfruit,jam,tea\nmilk\nfruit,jam,ham,egg\n" +
		"ham,tea\nsoup\nmilk,egg,jam,ham,tea\n"
	for _, c := range []struct {
		file string
		line int
	}{
		{"4,5\n1,2,3\n6,7,8\n9,1,2\n", 1},
		{"a,b,c\n1,2\n3,4\n5,6,7\n8,9,1\n2,3,4\n", 2},
		{"name,n\nLee, Ann,1\nRay, Bo,2\nCy,3\nDi,4\nEd,5\n", 2},
		{"day,a\n2020-01-01,1,2\n2020-01-02,3,4\n", 2},
		{baskets, 1},
		{"who,a,b\nAnn,1,2\nBo,2,3\nCy Lee\n", 4},
		{"a b c\n1 2 3\n4 5\n6 7 8\n", 3},
		{"a,b\n" + strings.Repeat("1,2\n", 20_000) + "Ann\n3,4\n", 20_002},
		{"a,b\n" + strings.Repeat("1,2\n", 20) + "\nc,d,e\n1,2,3\n", 23},
	} {
		_, err := datasets.Read(strings.NewReader(c.file))
		wantError(t, err, fmt.Sprintf("line %d,", c.line))
	}
}

func TestRowsUnlikeTheRestAreStillRows(t *testing.T) {
	file := "level,when,heat\n" +
		strings.Repeat("1.5,2020-01-01,high\n", 30) +
		strings.Repeat("2.5,7,8\n", 90)
	if table := read(t, file); table.Len() != 120 || table.Names()[0] != "level" {
		t.Error(table)
	}
}

func TestAWideRowOfLettersIsNoSecondHeader(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	file := "protein"
	for j := range 400 {
		file += fmt.Sprint(",p", j)
	}
	for i := range 30 {
		file += fmt.Sprint("\nP53_", i)
		for range 400 {
			file += "," + string("AAAAGGLKNVMEPSQT"[random.IntN(16)])
		}
	}
	if table := read(t, file+"\n"); table.Len() != 30 || table.Names()[1] != "p0" {
		t.Error(table)
	}
}

func TestALongTableKeepsToItsColumnsBeyondTheSample(t *testing.T) {
	var file strings.Builder
	var want vec
	fmt.Fprintf(&file, "%-10s%8s%8s\n", "town", "x", "y")
	for i := range 20_000 {
		y := float64(i%97) + 0.25
		if i == 19_000 {
			y = 12345.25 // which fills its field
		}
		want = append(want, y)
		town := []string{"Ulm", "Graz", "Oslo", "New York"}[i%4]
		fmt.Fprintf(&file, "%-10s%8.2f%8.2f\n", town, float64(i%13), y)
	}
	wantColumn(t, read(t, file.String()), "y", want...)
}

func TestASurveysSecondLineIsPartOfItsHeader(t *testing.T) {
	const header = "Do you smoke?,Do you drink?,Do you gamble?\nResponse,Response,Response\n"
	const rows = "Never,Often,Rarely\nOften,Never,Never\nRarely,Rarely,Often\nOften,Often,Often\n"
	table, err := datasets.Read(strings.NewReader(header + strings.Repeat(rows, 10)))
	if err == nil && table.Len() != 40 {
		t.Error(table)
	}
}
