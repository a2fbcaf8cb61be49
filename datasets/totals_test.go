package datasets_test

import (
	"fmt"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gdkit-go/gdkit/datasets"
	"github.com/gdkit-go/gdkit/internal/testenv"
)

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

// shops is the file of four shops, with some lines above them, between the pairs and below them.
func shops(above, between, below string) string {
	return "shop,staff,sales\n" + above +
		"Ely,3,121\nRye,5,214\n" + between +
		"Ayr,2,93\nUsk,7,262\n" + below
}

const fourShops = "shop|staff|sales / Ely|3|121 / Rye|5|214 / Ayr|2|93 / Usk|7|262"

func TestTotalsAndMeansThatAddUpAreNotData(t *testing.T) {
	lineOfCells := regexp.MustCompile(`.*,.*`)
	for _, file := range []string{
		shops("", "Subtotal,8,335\n", "Subtotal,9,355\nTotal,17,690\n"),
		shops("", "Subtotal East,8,335\n", "Subtotal West,9,355\nGRAND TOTAL,17,690\n"),
		shops("", "East total,8,335\n\n", "West total,9,355\n\nSource: the books\n"),
		shops("", "sub-total,,335\n", "sub-total,9,\n"),
		shops("", "East mean,4,167.5\n", "West mean,4.5,177.5\nOverall mean,4.25,172.5\n"),
		shops("", "", "Average,4.3,173\n"),
		shops("", "", "Total,17,690\nmean,4.25,172.50\n"),
		shops("", "", "Mittelwert,\"4,25\",\"172,5\"\nSumme,17,690\n"),
		shops("", "", "Ｔｏｔａｌ / average,17,172.5\n"),
		shops("", "", "Total,4.25,172.5\n"),
		shops("", "", "Mean,4.25,172.5\nSD,2.2,78.8\nMedian,4,167.5\n"),
		shops("", "", "Mean,4.25,172.5\nS.D.,2.2,78.8\nStandard error,1.1,39.4\nCV,0.5,0.5\n"),
		shops("", "", "Median,4,167.5\nMean,4.25,172.5\n"),
		shops("", "", "Min,2,93\nMax,7,262\nMean,4.25,172.5\n"),
		shops("", "", ",17,690\n"),
		shops("", ",8,335\n", ",9,355\nTotal,17,690\n"),
		shops("Total,17,690\n", "", ""),
		shops("All shops,17,690\nEast total,8,335\n", "West total,9,355\n", ""),
		shops("Total,17,690\n", "Subtotal,8,335\n", "Subtotal,9,355\n"),
		shops("East total,8,335\n", "West total,9,355\n", "Total,17,690\n"),
	} {
		wantTables(t, []tableCase{{file, fourShops}})
		wantNote(t, read(t, file), "datasets.KeepTotals(true)")
		kept := read(t, file, datasets.KeepTotals(true))
		if want := len(lineOfCells.FindAllString(file, -1)) - 1; kept.Len() != want {
			t.Errorf("%q has %d rows with its totals, not %d", file, kept.Len(), want)
		}
	}
	subtotals := read(t, shops("", "Subtotal,8,335\n", "Subtotal,9,355\nTotal,17,690\n"))
	wantNote(t, subtotals, `3 lines, from line 4, "Subtotal 8 335"`)
}

func TestTotalsInOtherShapesOfTable(t *testing.T) {
	wantTables(t, []tableCase{
		{
			"year,q,n\n2020,1,120\n2020,2,210\n2020,Total,330\n2021,1,90\n2021,2,260\n2021,Total,350\n",
			"year|q|n / 2020|1|120 / 2020|2|210 / 2021|1|90 / 2021|2|260",
		},
		{
			"area,shop,n\nE,Ely,12\nE,Rye,21\nE,Total,33\nW,Ayr,9\nW,Total,9\nAll,,42\n",
			"area|shop|n / E|Ely|12 / E|Rye|21 / W|Ayr|9",
		},
		{
			"day,mm\n2024-01-01,1.5\n2024-01-02,3.5\n2024-01-03,2\nWeek's total,7\nDaily mean,2.3\n",
			"day|mm / 2024-01-01|1.5 / 2024-01-02|3.5 / 2024-01-03|2",
		},
		{
			"k;n\nA;1.120\nB;950\nZwischensumme;2.070\nC;0,5\nD;8\nZwischensumme;8,5\n",
			"k|n / A|1120 / B|950 / C|0.5 / D|8",
		},
		{
			"a,b,c,d,v\nAsh,red,hot,big,10\nElm,blue,cold,small,20\nOak,green,warm,huge,30\n,,,Total,60\n",
			"a|b|c|d|v / Ash|red|hot|big|10 / Elm|blue|cold|small|20 / Oak|green|warm|huge|30",
		},
		{"k,n\nDE,61\nFR,72\nIT,95\nSE,2\nTotal,230\n", "k|n / DE|61 / FR|72 / IT|95 / SE|2"},
		{"k,n\nDE,6.1\nFR,7.2\nNO,5.3\nSE,6.2\nAverage,6.2\n", "k|n / DE|6.1 / FR|7.2 / NO|5.3 / SE|6.2"},
		{"k,n\nA,0\nB,0\nSum,0\nC,5\nD,8\nSum,13\n", "k|n / A|0 / B|0 / C|5 / D|8"},
		{"k,n\nA,-4.5\nB,NA\nC,-8\nMean,-6.25\n", "k|n / A|-4.5 / B| / C|-8"},
		{"k,n\nA,1.5e3\nB,2.24e3\nTotal,3.7e3\n", "k|n / A|1500 / B|2240"},
		{
			"film,n\nUp,104\nTotal Recall,261\nMean Girls,130\nTotal,495\n",
			"film|n / Up|104 / Total Recall|261 / Mean Girls|130",
		},
		{"vote,n\nY,5\nA,3\nN,0\nTotal,8\n", "vote|n / Y|5 / A|3 / N|0"},
		{
			"who,day,n\nMax,Mon,4\nMax,Tue,9\nMax,Total,13\nBo,Mon,7\nBo,Tue,8\nBo,Total,15\n",
			"who|day|n / Max|Mon|4 / Max|Tue|9 / Bo|Mon|7 / Bo|Tue|8",
		},
		{"who,n\nAnn,40\nBo,62\nMax,51\nAverage,51\n", "who|n / Ann|40 / Bo|62 / Max|51"},
		{
			"k          n\nEly      121\nRye      214\nEast sum 335\nAyr       93\nUsk      262\n" +
				"West sum 355\n",
			"k|n / Ely|121 / Rye|214 / Ayr|93 / Usk|262",
		},
		{
			newBook(t,
				[]any{"k", "x"}, []any{"A", 0.1}, []any{"B", 0.2}, []any{"C", 0.7},
				[]any{"Average", 1.0 / 3}, []any{"Total", 0.9999999999999999},
			).saved(),
			"k|x / A|0.1 / B|0.2 / C|0.7",
		},
	})
	years := read(t, "year,n\nTotal,46\n2020,12\n2021,21\n2022,13\n")
	wantColumn(t, years, "year", 2020, 2021, 2022)
}

func TestRowsThatAddUpByChanceAreData(t *testing.T) {
	doubling := "k,n\nstart,1001\n"
	for i := range 12 {
		doubling += fmt.Sprintf("step,%d\n", 1001<<i)
	}
	for _, file := range []string{
		"k,n\nA,1\nB,2\nC,3\n",
		"x,y\n1,100.25\n2,200.5\n3,300.75\n",
		"n,price\n1,2.75\n2,5.5\n4,11\n7,19.25\n",
		"k,n\nA,1\nB,1\nC,2\nD,3\nE,5\nF,8\nG,13\n",
		"k,n\nA,1597\nB,2584\nC,4181\nD,6765\nE,10946\nF,17711\n",
		"k,n\nA,1000\nB,2000\nC,4000\nD,7000\n",
		"k,a,b\nAnn,12,341\nBo,25,417\nCy,37,758\n",
		"k,a,b\nA,0,0\nB,0,0\nTotal,0,0\n",
		"k,n\nA,1\nB,2\n,3\n",
		"k,n\nA,5\nTotal,5\n",
		"k,n\nShell,386\nBP,248\nTotal,317\n",
		"k,n\nAnn,52\nBo,77\nMax,77\n",
		"rating,n\nGood,5\nPoor,1\nAverage,3\nAverage,9\nGood,4\nAverage,2\n",
		"film,year,gross,rating\nAlien,1979,104,8.5\nHeat,1995,187,8.3\nMean Girls,1987,930,7.1\nJaws,1975,470,8.1\n",
		"country,region,gdp\nFrance,Europe,2900\nJapan,Asia,4200\nKenya,Africa,110\nUK,Europe,\nYemen,Asia,\n",
		"age,sex,n\n20-29,male,5\n30-39,female,12\n40-49,male,9\n90+,female,\n",
		doubling,
	} {
		if table := read(t, file); table.Len() != strings.Count(file, "\n")-1 {
			t.Errorf("%q loses a row:\n%v", file, table)
		}
	}
}

// A row is lost if it is neither kept nor refused. In one column of such numbers, a name would
// pass for a mean about once in fifty tables.
func TestANameLikeAMeanIsSeldomLost(t *testing.T) {
	testenv.Slow(t)
	lost, refused := 0, 0
	for i := range uint64(*seedCount) {
		g := &generator{Rand: rand.New(rand.NewPCG(*firstSeed+i, 4))}
		rows, columns := 6+g.IntN(6), 2+g.IntN(2)
		named := g.IntN(rows)
		file := csvOf("name"+",a,b,c"[:2*columns], rows, func(row int) string {
			line := fmt.Sprint("Firm ", row)
			if row == named {
				line = pick(g, "Media", "Social media", "Average", "All Saints", "Total Recall")
			}
			for range columns {
				line += fmt.Sprint(",", 10+g.IntN(90))
			}
			return line
		})
		table, err := datasets.Read(strings.NewReader(file))
		if err != nil {
			refused++
		} else if table.Len() != rows {
			lost++
			t.Logf("%q loses a row", file)
		}
	}
	t.Logf("of %d tables, %d lose a row and %d are refused", *seedCount, lost, refused)
	if lost > *seedCount/1000 || refused > *seedCount/100 {
		t.Fail()
	}
}

// In a long table, some row of the category "Average" is bound to be the mean of those above it.
func TestACategoryCalledAverageIsData(t *testing.T) {
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 2))
		rows := []int{30, 300, 3000}[seed%3]
		var file strings.Builder
		file.WriteString("rating,score\n")
		for range rows {
			rating := []string{"Poor", "Average", "Good", "All"}[random.IntN(4)]
			fmt.Fprintf(&file, "%s,%d\n", rating, random.IntN(100))
		}
		if got := read(t, file.String()).Len(); got != rows {
			t.Errorf("seed %d has %d rows of %d", seed, got, rows)
		}
	}
}

func TestSubtotalsAreFoundThroughoutALongTable(t *testing.T) {
	var file strings.Builder
	var want vec
	total := 0
	file.WriteString("item,n\n")
	for group := range 20_000 {
		a, b := group%89+1, group%97+1
		fmt.Fprintf(&file, "a%d,%d\nb%d,%d\nGroup %d total,%d\n", group, a, group, b, group, a+b)
		want = append(want, float64(a), float64(b))
		total += a + b
	}
	fmt.Fprintf(&file, "Grand total,%d\n", total)
	wantColumn(t, read(t, file.String()), "n", want...)
}

func TestATotalInDoubtIsRefused(t *testing.T) {
	wantReadings(t, shops("", "", "Britain,17,690\n"), fourShops, fourShops+" / Britain|17|690")
	wantReadings(t, shops("Britain,17,690\n", "", ""),
		fourShops, strings.Replace(fourShops, "Ely", "Britain|17|690 / Ely", 1))
	wantReadings(t, shops("", "Subtotal,8,335\n", "Subtotal,19,555\n"),
		fourShops, strings.Replace(fourShops, "Ayr", "Subtotal|8|335 / Ayr", 1)+" / Subtotal|19|555")
	wantReadings(t, shops("", "", "Total,17,690\nMean,6.8,276\n"),
		fourShops, fourShops+" / Total|17|690 / Mean|6.8|276")
	wantReadings(t, shops("", "East,8,335\n", "West,9,355\nTotal,17,690\n"), fourShops,
		strings.Replace(fourShops, "Ayr", "East|8|335 / Ayr", 1)+" / West|9|355 / Total|17|690")
	wantReadings(t, shops("", "", "Mean,4.25,172.5\nSkew,0.5,0.2\n"),
		fourShops, fourShops+" / Mean|4.25|172.5 / Skew|0.5|0.2")
	wantReadings(t, "k,n\nGood,121\nPoor,63\nAverage,92\n",
		"k|n / Good|121 / Poor|63", "k|n / Good|121 / Poor|63 / Average|92")
	wantReadings(t, "k,n\nPoor,1\nGood,5\nAverage,3\n",
		"k|n / Poor|1 / Good|5", "k|n / Poor|1 / Good|5 / Average|3")
}

func TestOptionsDecideOnTotals(t *testing.T) {
	wrongTotal := shops("Total,20,800\n", "", "")
	wantNote(t, read(t, wrongTotal), "datasets.KeepTotals(false)")
	wantTables(t, []tableCase{{wrongTotal, fourShops}}, datasets.KeepTotals(false))
	_, err := datasets.Read(strings.NewReader("k,n\nTotal,5\n"), datasets.KeepTotals(false))
	wantError(t, err, "datasets.KeepTotals(true)")

	subtotals := shops("", "Subtotal,8,335\n", "Subtotal,9,355\n")
	wantTables(t, []tableCase{{subtotals, fourShops}}, datasets.LastLine(6))
	if table := read(t, subtotals, datasets.LastLine(7)); table.Len() != 6 {
		t.Error(table)
	}
}

// randomReport writes groups of random rows, in a random style. The second file has the same rows,
// and their totals or means as a spreadsheet would display them.
func randomReport(g *generator) (plain, withTotals string) {
	places := pick(g, 0, 1, 2)
	scale := pick(g, 100, 1e4, 1e6)
	mark := pick(g, ".", ",")
	columns := 2 + g.IntN(3)
	line := func(label string, numbers vec, factor float64) string {
		for _, x := range numbers {
			label += ";" + strings.Replace(fmt.Sprintf("%.*f", places, x*factor), ".", mark, 1)
		}
		return label + "\n"
	}
	plain = "name" + ";a;b;c;d"[:2*columns] + "\n"
	subtotal := pick(g, "", "Subtotal", "total", "# total", "Sum of #")
	above := g.oneIn(4)
	total, rows, body := make(vec, columns), 0, ""
	for group := range 2 + g.IntN(3) {
		sum, lines := make(vec, columns), ""
		for range 2 + g.IntN(6) {
			numbers := make(vec, columns)
			for j := range numbers {
				numbers[j] = scale * (g.Float64() + 0.1)
			}
			floats.Add(sum, numbers)
			rows++
			lines += line(fmt.Sprint("Shop ", rows), numbers, 1)
		}
		floats.Add(total, sum)
		plain += lines
		label := strings.Replace(subtotal, "#", fmt.Sprint("Area ", group), 1)
		switch {
		case label == "":
			body += lines
		case above:
			body += line(label, sum, 1) + lines
		default:
			body += lines + line(label, sum, 1)
		}
	}
	header, _, _ := strings.Cut(plain, "\n")
	if g.oneIn(4) {
		header += "\n" + strings.TrimSpace(line("All shops", total, 1))
	}
	if g.oneIn(2) {
		body += line(pick(g, "Total", "GRAND TOTAL", "Summe"), total, 1)
	}
	if g.oneIn(2) {
		body += line(pick(g, "Average", "Mean", "Overall mean"), total, 1/float64(rows))
	}
	return plain, header + "\n" + body
}

func TestARandomReportIsReadAsItsRowsAlone(t *testing.T) {
	reports := *seedCount / 5
	if testing.Short() {
		reports = 40
	}
	for i := range uint64(reports) {
		plain, withTotals := randomReport(&generator{Rand: rand.New(rand.NewPCG(*firstSeed+i, 3))})
		rows := read(t, plain)
		if rows.Len() != strings.Count(plain, "\n")-1 {
			t.Errorf("%q loses a row", plain)
		}
		wantTables(t, []tableCase{{withTotals, flatten(rows)}})
	}
}
