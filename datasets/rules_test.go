package datasets_test

import (
	"strings"
	"testing"

	"github.com/gdkit-go/gdkit/datasets"
)

// Each of these files is read wrongly, or refused, if the rule that is named has no weight.
// The other tests of layouts do the same for the more common rules.
func TestEachRarerRuleDecidesSomeFile(t *testing.T) {
	for rule, c := range map[string]tableCase{
		"rowOfWrongWidth": {"m\n66 81\n82 29\n", "1|2 / 66|81 / 82|29"},
		"rowWithUnits":    {"name,town,age\nm,mean,(s)\n9.0,red,Cy\n", "name|town|age / 9|red|Cy"},
		"rowWithOnlyGap": {
			"site,depth,ph\nmean,kg,\nblue,6.4,4.8\nblue,4,3.2\nred,2.4,7.4\nred,3.1,0.3\n",
			"site|depth|ph / blue|6.4|4.8 / blue|4|3.2 / red|2.4|7.4 / red|3.1|0.3",
		},
		"rowWithNewCategory, extraLineWithUnits": {
			"name,why\n(free text),(free text)\nAnn,For the food\nBo,To see it\nCy,By mistake\n",
			"name|why / Ann|For the food / Bo|To see it / Cy|By mistake",
		},
		"rowOfOneWord": {
			"Survey, first wave\nIt rained, and we left\n\nname of site\nAlder\nBirch\nCedar\n",
			"name of site / Alder / Birch / Cedar",
		},
		"rowAfterEmptyLine": {
			"See the log for more\nResults of the survey\nCycle hire data\n\nx\n8\n",
			"x / 8",
		},
		"yearsAfterTheFirst": {
			"Cycle hire data\nStation: Ulm\nWe left at noon\n2019 2020\nEd   red\nDi   blue\n",
			"2019|2020 / Ed|red / Di|blue",
		},
		"headerIsComment": {
			"# 3 runs; see the log\n0;1\n-1.87;5056.28\n5.7;50265.06\n6.27;-5234.83\n",
			"0|1 / -1.87|5056.28 / 5.7|50265.06 / 6.27|-5234.83",
		},
		"headerBeginsWithUnits": {
			"Some title\nSpeed mass\nm/s kg\n1 2\n3 4\n",
			"Speed|mass / 1|2 / 3|4",
		},
		"headerIsRemark":    {"Cycle hire\n\n1 2\n3 4\n5 1\n", "1|2 / 1|2 / 3|4 / 5|1"},
		"splitLeavesOddRow": {"Notes\n\n2.4 Cy\n", "1|2 / 2.4|Cy"},
		"splitMayCutPhrases": {
			"2019      2020 2021\n          3.3  Ann\nCape Town 8.0  Ann\n",
			"2019|2020|2021 / |3.3|Ann / Cape Town|8|Ann",
		},
		"splitCutsPhrases": {
			"Wing span      2005\n     Oslo   2671,43\n      Ulm  39056,92\n      Ulm  74376,15\n",
			"Wing span|2005 / Oslo|2671.43 / Ulm|39056.92 / Ulm|74376.15",
		},
	} {
		t.Run(rule, func(t *testing.T) { wantTables(t, []tableCase{c}) })
	}
}

// Each of these files is read on a guess if the rule that is named has no weight.
func TestEachRarerRuleKeepsSomeFileFromBeingGuessed(t *testing.T) {
	for rule, file := range map[string]string{
		"headerLacksNameOfData": "Run data\n17 2.5 3\n9 4.5 1\n12 1 1\n",
		"headerIsDetached":      "# raw data\n\n1 2\n3 4\n5 1\n",
		"headerIsSentence": "We left at noon\nResults of the survey\n" +
			"See the log for more\n69  red\n",
		"unsplitPunctuation, splitFindsOneRow": "x\nLee, Ann\n",
		"splitFindsProse":                      "Mass  Speed  Size\n\nname\nblue\nred\n",
	} {
		t.Run(rule, func(t *testing.T) {
			_, err := datasets.Read(strings.NewReader(file))
			wantError(t, err, "the layout is unclear")
		})
	}
}

// This is the rule skipsMoreThanTold.
func TestTheTableBeginsWhereSkipLinesSays(t *testing.T) {
	const file = "A title\nCycle hire data\nx y z\n1 2 3\n4 5 7\n"
	table, err := datasets.Read(strings.NewReader(file), datasets.SkipLines(1))
	if err != nil {
		wantError(t, err, "datasets.SkipLines(1) and datasets.HeaderLines(2)")
	} else if table.Names()[0] != "Cycle" {
		t.Error(table)
	}
}
