package datasets_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/datasets"
)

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
		{"kind,who,n\nred,Lee, Ann,1\nred,Ray, Bo,2\nblue,Ito, Cy,3\n", 2},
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

func TestAKeyBelowTheTableIsNotData(t *testing.T) {
	filledLine := regexp.MustCompile(`[^,\n].*`)
	const byYear = "year,a,b\n2020,1.5,2\n2021,:,4\n2022,3.5,1\n"
	const byLand = "land,a,b\nSri lanka,1.5,2\nPeru,:,4\nFiji,3.5,1\n"
	for _, key := range []string{
		",,\nSpecial value,,\n:,not available,\n",
		"\nMarks,,\n:,not available,\n\nObservation flags:,,\ne,estimated,\np,provisional,\n",
		"Key,,\n*,provisional,\nn/a,not applicable,\n",
		":,not available,\ne,estimated,\n",
		"\n..,no data\n",
		",,\nCodes,,\n1,measured,\n2,estimated,\n",
		",,\nLegend,,\ne = estimated,,\np = provisional,,\n",
		"\nAbbreviations,,\nGDP,gross domestic product,\nbreak,break in time series,\n",
	} {
		wantTables(t, []tableCase{
			{byYear + key, "year|a|b / 2020|1.5|2 / 2021||4 / 2022|3.5|1"},
			{byLand + key, "land|a|b / Sri lanka|1.5|2 / Peru||4 / Fiji|3.5|1"},
		})
		lines := len(filledLine.FindAllString(key, -1))
		wantNote(t, read(t, byYear+key), fmt.Sprintf("below the table: %d line", lines))
	}
	wantTables(t, []tableCase{
		{
			"year,a\n2020,1.5\n2021,:\n2022,3.5\n\nKey\n:,not available\ne,estimated\n",
			"year|a / 2020|1.5 / 2021| / 2022|3.5",
		},
		{
			newBook(t,
				[]any{"year", "a", "b"}, []any{2020, 1.5, 2}, []any{2021, ":", 4}, []any{2022, 3, 1},
				nil, []any{"Special value"}, []any{":", "not available"},
			).saved(),
			"year|a|b / 2020|1.5|2 / 2021||4 / 2022|3|1",
		},
	})
}

func TestLastRowsWithoutValuesAreNoKey(t *testing.T) {
	wantTables(t, []tableCase{
		{
			"land,a,b\nPeru,1,2\nIran,3,5\n\nChad,,\nFiji,,\n",
			"land|a|b / Peru|1|2 / Iran|3|5 / Chad|| / Fiji||",
		},
		{
			"id,a,b\n1,1,2\n2,3,5\n3,4,4\n4,missing,\n5,unknown,\n",
			"id|a|b / 1|1|2 / 2|3|5 / 3|4|4 / 4|| / 5||",
		},
		{
			"who,town,n\nAnn,Rome,1\nBo,Oslo,5\nCy,Graz,4\n?,Pisa,\n",
			"who|town|n / Ann|Rome|1 / Bo|Oslo|5 / Cy|Graz|4 / |Pisa|",
		},
		{
			"grade,a,b\nGood,1,2\nPoor,3,5\nFair,4,4\nAverage,9,1\nGood,unknown,\n",
			"grade|a|b / Good|1|2 / Poor|3|5 / Fair|4|4 / Average|9|1 / Good||",
		},
		{
			"code,a,b\nPE,1,2\nIR,3,5\nFJ,4,4\nTD,not available,\n",
			"code|a|b / PE|1|2 / IR|3|5 / FJ|4|4 / TD||",
		},
	})
}

func TestAFileOfSeveralTablesIsRefusedWithTheOptionsForEach(t *testing.T) {
	for _, c := range []struct{ first, between, second string }{
		{"a|b / 1|2 / 3|4", "\n", "c|d / 5|6 / 7|9"},
		{"a|b / 1|2 / 3|4", "\n", "who|x|y / Ann|5|6 / Bo|7|9"},
		{"who|x|y / Ann|5|6 / Bo|7|9", "\n", "a|b / 1|2 / 3|4 / 5|7 / 8|1 / 4|4 / 2|2 / 9|1"},
		{"who|x / Al|5 / Bo|7 / Cy|1", "\n", "a|b|c / 1|2|3 / 3|4|1 / 5|7|1 / 8|1|1 / 4|4|2"},
		{"land|2019|2020 / UK|1|2 / FR|3|4", "\n", "land|2021|2022 / UK|5|6 / FR|7|9"},
		{"who|a|b / Al|1|2 / Bo|3|4", ",,\nWomen,,\n", "who|a|b / Cy|5|6 / Di|7|9"},
		{"who|a|b / Al|1|2 / Bo|3|4", ",,\nTable 2,,\n", "town|c|d / Ulm|5|6 / Graz|7|9"},
	} {
		write := strings.NewReplacer("|", ",", " / ", "\n").Replace
		wantReadings(t, write(c.first)+"\n"+c.between+write(c.second)+"\n", c.first, c.second)
	}
	wantTables(t, []tableCase{
		{
			"Site,Oslo\nNorth,59.9\nEast,10.7\nHeight,94\n\nt,x\n1,2\n3,4\n5,7\n",
			"t|x / 1|2 / 3|4 / 5|7",
		},
		{"north,east,height\n59.9,10.7,94\n\nt,x\n1,2\n3,4\n5,7\n", "t|x / 1|2 / 3|4 / 5|7"},
		{"a,b\n1,2\n3,4\n\na,b\n5,7\n", "a|b / 1|2 / 3|4 / 5|7"},
	})
}
