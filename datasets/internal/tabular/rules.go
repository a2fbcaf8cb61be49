package tabular

import "math"

// A rule is one kind of evidence against a layout. Its value is its weight: about how unlikely, in
// bits, that evidence would be if the layout were right. A negative weight is evidence in favour.
//
// A layout's cost is the sum of the rules that apply to it. Every weight is in this file.
type rule float64

// The chosen layout must cost less than every other by this much, or the file is refused.
const margin = 2

// These rules weigh what stands between two words of a cell, or of a line that is left whole.
// Only the strongest sign in a text counts. See cost_unsplit.go.
const (
	// There is a tab, which people hardly ever type within a cell.
	unsplitTab rule = 6
	// There is a semicolon, a comma, a bar, a quote or a run of spaces, which may part cells.
	unsplitMark rule = 3
	// Such a mark is followed by one space, so it is more likely to be punctuation.
	unsplitPunctuation rule = 1
	// Both words are numbers, and a cell seldom holds two.
	unsplitNumbers rule = 4
	// One word is a number, which a phrase may hold, but which more often has its own cell.
	unsplitNumberAndWord rule = 1
)

// These rules weigh a line above or below the table. See cost_lines.go.
const (
	// The line is not a comment. Most files hold nothing but their table.
	outsideText rule = 1
	// It has no letter, as a title would.
	outsideWithoutLetters rule = 4
	// It fits the columns and has no cell of the wrong type, so a good row would be lost.
	outsideGoodRow rule = 3
	// That row has values, each of which makes it less likely to fit by chance.
	outsideValues rule = 4
	// It fills several cells of the table's width, where a title would fill one.
	outsideSeveralCells rule = 3
	// It fills more than two, as a header does.
	outsideManyCells rule = 7.5
)

// These rules weigh a line among the rows. See cost_lines.go.
const (
	// The line has too few or too many cells. This counts for less the more of them match their
	// columns, so that a damaged row is reported and not skipped.
	rowOfWrongWidth rule = 5
	// A cell is of the wrong type, such as a word among numbers.
	rowWithWrongType rule = 5.5
	// Such a word is repeated in a line with no word of a row, as in "float, float".
	rowRepeatsWrongWord rule = 4
	// It has units, such as kg, as well as a cell of the wrong type.
	rowWithUnits rule = 4
	// A value is missing in a column that has no other missing value.
	rowWithOnlyGap rule = 1
	// A word is new to a column that repeats a few categories.
	rowWithNewCategory rule = 1
	// The line has such a missing value, and no cell that is like its column.
	rowWithNoData rule = 4
	// It is a word in a file of one column, as any line of prose would be.
	rowOfOneWord rule = 0.5
	// An empty line comes above it, as at the end of a preamble. The kth from the end counts 1/k.
	rowAfterEmptyLine rule = 4
	// No row is left, though the file has more lines than the header.
	noRows rule = 5
)

// These rules weigh the cells of a header as names. See cost_header.go.
const (
	// A name is a placeholder such as NA, ** or <0.5, which stands for a value.
	nameIsPlaceholder rule = 8
	// A name recurs in its column, so it is one of the categories.
	nameRecurs rule = 8
	// Names are numbers, dates, or yes or no. It counts once for the line, and again for them.
	nameIsValue rule = 4
	// A column with data has no name. The first few may lack one, as keys of the rows often do.
	nameIsMissing rule = 5
)

// These rules replace nameIsValue, if they cost less, for numbers that are in order: years,
// pandas' 0, 1, 2, or doses after a word. See cost_series.go.
const (
	// The names are such a series, which is rarer than words.
	seriesAsNames rule = 8
	// A word beside them is like the words below it, as the label of a row is.
	seriesWithRowLabel rule = 2
	// Years or doses follow a name and are all whole above fractions, unlike the rows.
	seriesAboveFractions rule = -1
	// Years stand above columns that do not hold years.
	yearsAboveOtherNumbers rule = -5.5
	// There is more than one such year, which a row would seldom have by chance.
	yearsAfterTheFirst rule = -2
	// The numbers count from 0, which is less likely in a row the longer it goes on.
	countingFromZero rule = -2
	// They stand above fractions, so they are not written as the rows are.
	countingAboveFractions rule = -4
	// They follow an empty cell, as the names do above pandas' index.
	countingAfterIndex rule = -4
	// Doses do so too. Each of them counts, since doses have no other mark.
	dosesAboveFractions rule = -4
	// The series rises in equal steps, beyond the two that a row may have by chance.
	dosesInEqualSteps rule = -2
)

// These rules weigh the header as a whole, and where it stands. See cost_header.go.
const (
	// There is none, though most tables have one.
	noHeader rule = 4
	// It has too few or too many names.
	headerOfWrongWidth rule = 6
	// It reads as a sentence, whose words happen to line up with the columns.
	headerIsSentence rule = 6
	// It is behind a comment's mark, as only NumPy and a few other programs write it.
	headerIsComment rule = 2
	// It lacks the first name, as only R writes it.
	headerLacksFirstName rule = 2
	// It lacks that name though the first column does not look like the names of rows.
	headerLacksNameOfData rule = 2
	// It begins with units below other lines, so the names are more likely among those.
	headerBeginsWithUnits rule = 5.5
	// An empty line parts it from the rows.
	headerIsDetached rule = 1
	// It is such a line and reads as a remark, or it is a comment that other comments follow.
	headerIsRemark rule = 8
	// A line just above the table is as wide as it, so names or a damaged row would be lost.
	wideLineAbove rule = 9.5
	// There is no header, and a line just above the table has words like those of the rows.
	rowWordsAbove rule = 4
	// The first line after SkipLines fits the table and is skipped, against the user's word.
	skipsMoreThanTold rule = 6

	// The header has a further line, as few do. The third counts a half, and the fourth a third.
	extraHeaderLine rule = 7.5
	// That line has words like those of the rows.
	extraLineWithRowWords rule = 5
	// That line has units, which is the usual reason for it.
	extraLineWithUnits rule = -4
	// That line has years under a name that spans them. No other rule then applies to it.
	extraLineOfYears rule = -4
)

// These rules weigh a way of splitting the lines against the others. See cost_split.go.
const (
	// A row has the wrong number of cells.
	splitBreaksRow rule = 7
	// A row has a cell of the wrong type, or is only a word.
	splitLeavesOddRow rule = 0.5
	// There is at most one row below a preamble, and any line splits in some way.
	splitFindsOneRow rule = 6
	// The rows hold no value and lie among other text. Some lines of any prose agree in length.
	splitFindsProse rule = 12
	// The file is left as one column, though its cells have spaces or commas.
	splitIsAvoided rule = 2
	// It is split at single spaces, though tabs or wider gaps would do.
	splitAtSingleSpaces rule = 2
	// A column that may be only a part of some phrases has a name of its own.
	splitMayCutPhrases rule = 4
	// Such a column has no name, so the layout is chosen only if the options leave no other.
	splitCutsPhrases rule = 100
)

// when returns the rule's weight if it applies.
func (r rule) when(applies bool) float64 { return r.each(boolToInt(applies)) }

// each returns the weight of n independent observations. A negative n counts as none.
func (r rule) each(n int) float64 { return float64(r) * float64(max(0, n)) }

// discounted returns the weight of n cells of one line, which are not independent: three count as
// two, and seven as three.
func (r rule) discounted(n int) float64 { return float64(r) * math.Log2(float64(1+n)) }

// scaled returns a multiple of the rule's weight.
func (r rule) scaled(factor float64) float64 { return float64(r) * factor }
