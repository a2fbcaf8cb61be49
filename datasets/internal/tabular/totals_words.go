package tabular

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// A statistic is what a label says that its row holds.
type statistic int

const (
	noStatistic statistic = iota
	sum
	mean
	sumOrMean
	otherStatistic // such as a median. It is not checked, so it counts only beside a sum or a mean.
)

// statisticWords are in lower case.
var statisticWords = wordsByStatistic(map[statistic]string{
	sum: "total totals subtotal subtotals sum sums totale totali totaal totalt totales totaux " +
		"subtotaal summe zwischensumme gesamtsumme suma soma somma somme summa razem celkem " +
		"yhteensä összesen toplam " +
		"итого всего 合計 合计 小計 小计 総計 总计 합계 소계",
	mean: "mean means average averages avg mittelwert mittel durchschnitt moyenne media média " +
		"promedio gemiddelde średnia průměr среднее 平均 평균",
	sumOrMean: "all overall combined gesamt insgesamt zusammen ensemble",
	otherStatistic: "median min minimum max maximum range count n sd std stdev stddev " +
		"deviation variance se sem error cv",
})

func wordsByStatistic(lists map[statistic]string) map[string]statistic {
	words := map[string]statistic{}
	for s, list := range lists {
		for word := range strings.FieldsSeq(list) {
			words[word] = s
		}
	}
	return words
}

// qualifiers may stand beside such a word without making a name of it, as in "Grand total".
var qualifiers = map[string]bool{
	"grand": true, "sub": true, "sous": true, "general": true, "général": true, "geral": true,
	"standard": true, "dev": true,
}

// A label is what a cell such as "Total" or "North total" says of its row. Rows with equal labels
// are judged together.
type label struct {
	statistic
	word string // the word for the statistic
	bare bool   // there is no other word, as there is in "North total" and in "Total Recall"

	amongValues bool // it stands in a column of numbers or dates, so it is no name
}

// mayBeName reports whether a row of data could have the label, as with "Total Recall", or the
// rating "Average".
func (l label) mayBeName() bool { return !l.amongValues && (!l.bare || l.statistic == mean) }

// labelOf returns the zero label if the text has no word for a statistic.
func labelOf(text string) label {
	const maxLength = 60
	if len(text) > maxLength {
		return label{}
	}
	text, _, _ = strings.Cut(strings.ToLower(width.Fold.String(text)), " (") // as in "Total (tonnes)"
	text = strings.ReplaceAll(text, ".", "")                                 // as in "S.D."
	var l label
	otherWords := 0
	for word := range strings.FieldsFuncSeq(text, isNotAlphanumeric) {
		s := statisticWords[word]
		switch {
		case s == noStatistic:
			otherWords += boolToInt(!qualifiers[word])
		case l.statistic == noStatistic:
			l = label{statistic: s, word: word}
		case s != l.statistic: // as in "Overall mean"
			l.statistic = sumOrMean
		}
	}
	if l.statistic == noStatistic || l.statistic == otherStatistic && otherWords > 0 {
		return label{}
	}
	l.bare = otherWords == 0
	return l
}

// isJustTotal reports whether a text names a sum or a mean, and nothing else.
func isJustTotal(text string) bool {
	if text[0] <= '9' { // which spares most rows the search
		return false
	}
	l := labelOf(text)
	return l.bare && l.statistic != otherStatistic
}

func isNotAlphanumeric(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }

// labelColumns returns the first few columns that have a word, which is where a label would be.
func labelColumns(all []*Column) (columns []*Column) {
	const maxColumns = 3
	for _, c := range all {
		if c.stats.words.count > 0 && len(columns) < maxColumns {
			columns = append(columns, c)
		}
	}
	return columns
}

// findLabels returns the label of each row that has one. It is in one of the first columns of words,
// or anywhere in a row that begins with an empty cell.
func findLabels(columns []*Column, rows int) map[int]label {
	beginsEmpty := map[int]bool{}
	for row, from := range columns[0].written.all(rows) {
		if from.Text == "" {
			beginsEmpty[row] = true
		}
	}
	labels := map[int]label{}
	first := labelColumns(columns)
	for _, c := range columns {
		isFirst := slices.Contains(first, c)
		if !isFirst && len(beginsEmpty) == 0 || !c.mayHaveLabel() {
			continue
		}
		for row, from := range c.written.all(rows) {
			if !isFirst && !beginsEmpty[row] {
				continue
			}
			l := labelOf(from.Text)
			earlier := labels[row].statistic
			if l.statistic != noStatistic && (earlier == noStatistic || earlier == otherStatistic) {
				l.amongValues = c.stats.numbers.count+c.stats.dates.count >= c.stats.words.count
				labels[row] = l
			}
		}
	}
	return labels
}

// mayHaveLabel spares a column of categories the search of every cell.
func (c *Column) mayHaveLabel() bool {
	for word := range c.interned {
		if labelOf(word).statistic != noStatistic {
			return true
		}
	}
	return len(c.interned) == maxInterned // so there may be other words
}
