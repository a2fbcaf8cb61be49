package tex

// An equation is a displayed formula, or a row of one, that can have a tag. As in JupyterLab, none is numbered unasked.
type equation struct {
	tag      box
	bare     bool // of brackets, as \tag* asks
	labelled bool
	baseline float64 // once it is written
}

func (f *Formula) beginEquation() {
	f.equation = &equation{}
	f.equations = append(f.equations, f.equation)
}

func references() commands {
	return commands{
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
	e.bare = p.accept("*")
	e.tag = p.text(trimmed(p.argument(name)), font{})
	return nil
}

func trimmed(tokens []token) []token {
	for len(tokens) > 0 && tokens[0].isSpace() {
		tokens = tokens[1:]
	}
	for len(tokens) > 0 && tokens[len(tokens)-1].isSpace() {
		tokens = tokens[:len(tokens)-1]
	}
	return tokens
}

func label(p *parser, name token) []atom {
	key, e := p.word(name), p.formula.equation
	switch {
	case e == nil || key == "":
	case e.labelled:
		fail(`an equation has a second \label`)
	case p.formula.page.labels[key] != nil:
		fail("the label %q is already on this page", key)
	default:
		e.labelled, p.formula.page.labels[key] = true, e
	}
	return nil
}

func reference(p *parser, name token) []atom {
	key, f := p.word(name), p.formula
	shown := func(s style) string {
		e := f.page.labels[key]
		if e == nil || e.tag == nil {
			f.warn(`%s{%s} shows ???, as in JupyterLab, since no equation has that \label and a \tag`, name, key)
			return words("???", font{})(s)
		}
		delete(f.page.labels, key) // for the while, since a tag may refer to itself
		defer func() { f.page.labels[key] = e }()
		return e.tag(s)
	}
	if name == `\eqref` {
		return ordinaryAtom(bracketed(shown))
	}
	return ordinaryAtom(shown)
}

func bracketed(b box) box {
	return func(s style) string { return `\text{(}` + b(s) + `\text{)}` }
}

// tags returns a column with each tag on the baseline of its equation, or nothing. The formula must have been written.
func (f *Formula) tags() string {
	column := canvas{outer: outermost}
	var all []piece
	var baselines []float64
	for i, e := range f.equations {
		if e.tag == nil || i == 0 && !f.display {
			continue
		}
		shown := e.tag
		if !e.bare {
			shown = bracketed(shown)
		}
		all, baselines = append(all, column.measure(shown, style{})), append(baselines, e.baseline)
		column.width = max(column.width, all[len(all)-1].width)
	}
	if all == nil {
		return ""
	}
	for i, tag := range all {
		column.put(column.width-tag.width, baselines[i], tag)
	}
	return column.finish()
}
