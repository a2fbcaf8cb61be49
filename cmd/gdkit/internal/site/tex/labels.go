package tex

// An equation is a displayed formula, or a row of one, that can have a tag. As in JupyterLab,
// equations are not numbered automatically.
type equation struct {
	tag      box
	starred  bool // \tag* has no parentheses
	labelled bool
	baseline float64 // set when its table is laid out
}

func (f *Formula) beginEquation() {
	f.equation = &equation{}
	f.equations = append(f.equations, f.equation)
}

func labelCommands() commandTable {
	return commandTable{
		`\tag`:             tag,
		`\label`:           label,
		`\ref \eqref`:      reference,
		`\notag \nonumber`: func(*parser, token) []atom { return nil },
	}
}

func tag(p *parser, name token) []atom {
	e := p.formula.equation
	switch {
	case e == nil:
		fail(`\tag cannot be in this environment; put it after the \end`)
	case e.tag != nil:
		fail(`an equation has a second \tag`)
	}
	e.starred = p.accept("*")
	e.tag = p.parseText(trimSpaces(p.arg(name)), font{})
	return nil
}

func label(p *parser, name token) []atom {
	key := p.stringArg(name)
	e := p.formula.equation
	if e == nil || key == "" {
		return nil
	}
	labels := p.formula.page.labels
	switch {
	case e.labelled:
		fail(`an equation has a second \label`)
	case labels[key] != nil:
		fail("the label %q is already on this page", key)
	}
	e.labelled = true
	labels[key] = e
	return nil
}

// reference looks its label up only when it is typeset, since the label may come later.
func reference(p *parser, name token) []atom {
	key := p.stringArg(name)
	f := p.formula
	shown := func(s style) string {
		e := f.page.labels[key]
		if e == nil || e.tag == nil {
			f.warn(`%s{%s} shows ???, as in JupyterLab, `+
				`since no equation has that \label and a \tag`, name, key)
			return textBox("???", font{})(s)
		}
		// A tag may refer to itself, so the label is hidden while its tag is typeset.
		delete(f.page.labels, key)
		defer func() { f.page.labels[key] = e }()
		return e.tag(s)
	}
	if name == `\eqref` {
		return ordinaryAtom(inParentheses(shown))
	}
	return ordinaryAtom(shown)
}

func inParentheses(b box) box {
	return func(s style) string { return `\text{(}` + b(s) + `\text{)}` }
}

// tagColumn returns the TeX of a column with each tag on the baseline of its equation, or "".
// The formula must have been laid out.
func (f *Formula) tagColumn() string {
	column := canvas{outer: initialStyle}
	var tags []measuredBox
	var baselines []float64
	for i, e := range f.equations {
		isInline := i == 0 && !f.display
		if e.tag == nil || isInline {
			continue
		}
		shown := e.tag
		if !e.starred {
			shown = inParentheses(shown)
		}
		m := column.measure(shown, style{})
		tags = append(tags, m)
		baselines = append(baselines, e.baseline)
		column.width = max(column.width, m.width)
	}
	if tags == nil {
		return ""
	}
	for i, m := range tags {
		column.place(column.width-m.width, baselines[i], m)
	}
	return column.finish()
}
