package datasets_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/datasets"
)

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

func TestASurveysSecondLineIsPartOfItsHeader(t *testing.T) {
	const header = "Do you smoke?,Do you drink?,Do you gamble?\nResponse,Response,Response\n"
	const rows = "Never,Often,Rarely\nOften,Never,Never\nRarely,Rarely,Often\nOften,Often,Often\n"
	table, err := datasets.Read(strings.NewReader(header + strings.Repeat(rows, 10)))
	if err == nil && table.Len() != 40 {
		t.Error(table)
	}
}

func TestAnUnnamedFirstColumnNamesTheRowsOnlyIfItTellsThemApart(t *testing.T) {
	wantTables(t, []tableCase{
		{
			"Output by quarter;;;\n;;Tonnes;Growth\n;;2015=100;in (%)\n" +
				"2018;Autumn;98.5;1.2\n2019;Winter;99.1;0.6\n2019;Spring;97.4;-1.7\n",
			"1|2|Tonnes|Growth / 2018|Autumn|98.5|1.2 / 2019|Winter|99.1|0.6 / 2019|Spring|97.4|-1.7",
		},
		{",,y\n2021,1,5.5\n2021,2,7.5\n2022,1,3.5\n", "1|2|y / 2021|1|5.5 / 2021|2|7.5 / 2022|1|3.5"},
		{",k,y\nNorth,A,5\nNorth,B,6\nSouth,C,8\n", "1|k|y / North|A|5 / North|B|6 / South|C|8"},
		{",q,y\n2021,Q1,5\n,Q2,6\n,Q3,8\n2022,Q1,3\n", "1|q|y / 2021|Q1|5 / |Q2|6 / |Q3|8 / 2022|Q1|3"},
		{",y\n0,5\n1,7\n0,4\n1,9\n", "1|y / 0|5 / 1|7 / 0|4 / 1|9"},
		{",y\n2021,5\n2022,7\n2023,4\n", "y / 5 / 7 / 4"},
		{",y\n0,5\n1,7\n2,4\n0,9\n1,1\n", "y / 5 / 7 / 4 / 9 / 1"}, // as pandas' concat leaves it
	})
}

func TestAFirstLineThatMayBeHeaderOrRowIsRefused(t *testing.T) {
	for _, file := range []string{
		"450,320,610\n0.12,0.33,0.51\n0.15,0.31,0.58\n0.11,0.37,0.49\n",
		"probe,101,205,150\nA,3,5,2\nB,4,1,7\nC,6,2,2\n",
		"3,1,2\n2.51,1.37,2.25\n1.75,0.22,3.15\n2.25,1.11,0.53\n",
		"A01,ann@x.org,Rome\nA02,bo@y.org,Oslo\nA03,cy@z.org,Ulm\n",
	} {
		lines := strings.NewReplacer(",", "|", "\n", " / ").Replace(strings.TrimSpace(file))
		numbers := "1|2|3|4"[:1+2*strings.Count(strings.Fields(file)[0], ",")]
		wantReadings(t, file, lines, numbers+" / "+lines)
	}
	wantTables(t, []tableCase{
		{"5,3\n4,7\n6,2\n9,4\n", "1|2 / 5|3 / 4|7 / 6|2 / 9|4"},
		{
			"0,100\n0.013,99.5\n0.05,99.1\n0.12,98.7\n",
			"1|2 / 0|100 / 0.013|99.5 / 0.05|99.1 / 0.12|98.7",
		},
		{"who,line1\nBo,2 High St\nCy,7 Low St\n", "who|line1 / Bo|2 High St / Cy|7 Low St"},
		{"id,mail\nA2,bo@y.org\nA3,cy@z.org\n", "id|mail / A2|bo@y.org / A3|cy@z.org"},
	})
}

func TestAFirstRowThatDescribesTheColumnsIsRefused(t *testing.T) {
	const names, rows = "name|reason / ", "Ann|For the food / Bo|To see the town / Cy|By mistake"
	for _, second := range []string{
		"Who are you?|Why did you come?",
		"string|string",
		"|Open-Ended Response",
		"Name of the guest|Reason for coming",
	} {
		withSecond := names + second + " / " + rows
		file := strings.NewReplacer("|", ",", " / ", "\n").Replace(withSecond)
		wantReadings(t, file, names+rows, withSecond)
	}
	wantTables(t, []tableCase{
		{"city\nKansas City\nRome\nOslo\n", "city / Kansas City / Rome / Oslo"},
		{"age,who\n,Ed\n18,Bo\n17,Cy\n", "age|who / |Ed / 18|Bo / 17|Cy"},
		{"from,to\nRome,Rome\nOslo,Ulm\nGraz,Pisa\n", "from|to / Rome|Rome / Oslo|Ulm / Graz|Pisa"},
		{"q\tby\nWhy?\t\nWho?\t\nHow?\tBo\n", "q|by / Why?| / Who?| / How?|Bo"},
	})
}
