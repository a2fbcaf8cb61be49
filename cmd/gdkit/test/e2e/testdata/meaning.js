// Describes what a reader sees in rendered Markdown, in words that are the same for JupyterLab
// and a handout. It returns a string for each cell; the cells are separated by "§§§".
/** @param {string} selector */
(selector) => {
  const ignored = ".jp-InternalAnchorLink, nav.contents, section.own, .listing > button, " +
    "td > .heading, th > .heading, script";
  const namedTags = /^(H[1-6]|BLOCKQUOTE|TABLE|TR|HR|BR|SUB|SUP|SUMMARY|DT|DD|KBD|MARK|PROGRESS)$/;
  const coloured = `:is(${selector}) ` +
    ":is([color], [style^='color'], [style*=';color'], [style*=' color'])";

  /**
   * Returns the number that an ordered list shows for the item.
   * @param {HTMLLIElement} item
   */
  function numberOf(item) {
    const list = item.parentElement;
    const items = [...list.children].filter((e) => e.tagName === "LI");
    let at = list.reversed && !list.hasAttribute("start") ? items.length : list.start;
    for (const other of items) {
      if (other.hasAttribute("value")) at = other.value;
      if (other === item) return at;
      at += list.reversed ? -1 : 1;
    }
  }

  /**
   * Names the emphasis, colour and alignment of an element's text.
   * @param {Element} e
   */
  function textStyleOf(e) {
    const style = getComputedStyle(e);
    const within = (what) => e.closest(what) !== null;
    // JupyterLab's own style overrules the align attribute of a paragraph. A handout does as the
    // author asked.
    const alignmentCounts = !within("p[align]") &&
      (!within("table") || within("td:is([align], [style*=text-align])"));
    return [
      style.fontWeight >= 600 && !within("h1, h2, h3, h4, h5, h6, th, summary, dt") && "bold",
      style.fontStyle === "italic" && "italic",
      within("del, s, strike") && "struck",
      within("code, tt") && "code",
      within(coloured) && !within("a, code, .alert") && style.color,
      /center|right/.test(style.textAlign) && alignmentCounts &&
        style.textAlign.replace("-webkit-", ""),
    ].filter(Boolean).join(",");
  }

  /** @param {Element} e */
  function describeFormula(e) {
    const box = e.getBoundingClientRect();
    const tex = (e.dataset.tex ?? e.ariaLabel ?? e.querySelector("svg")?.ariaLabel ?? "").trim();
    if (box.height === 0 || box.width === 0 || !tex) return "";
    return e.matches("[display], .formula") ? ` ⟦$$${tex}⟧ ` : `⟦$${tex}⟧`;
  }

  /** @param {HTMLImageElement} e */
  function describeImage(e) {
    const hasFixedWidth = e.naturalWidth && !/%/.test(e.getAttribute("width") + e.style.width);
    const width = Math.min(Math.round(e.getBoundingClientRect().width), 500);
    return `⟦image ${e.naturalWidth} at ${hasFixedWidth && width}⟧`;
  }

  /**
   * Describes an element, without its children.
   * @param {Element} e
   */
  function describeElement(e) {
    const style = getComputedStyle(e);
    let words = "";
    if (namedTags.test(e.tagName)) words += ` ⟦${e.tagName}⟧ `;
    if (e.matches("td, th")) words += `⟦${e.tagName} ${e.rowSpan}×${e.colSpan}⟧`;
    if (e.matches("ol > li")) words += `⟦${style.listStyleType} ${numberOf(e)}⟧ `;
    else if (e.matches("li")) words += "⟦•⟧ ";
    if (e.matches("input")) words += `⟦${e.type} ${e.checked} ${e.disabled}⟧`;
    if (e.matches("img")) words += describeImage(e);
    const isLink = e.matches("a[href^='http'], a[href^='mailto'], a[href^='javascript']");
    if (isLink && e.origin !== location.origin) words += `⟦to ${decodeURI(e.href)}⟧`;
    if (e.matches("[bgcolor], [style*='background']")) words += `⟦on ${style.backgroundColor}⟧`;
    if (e.matches(".alert[class*=alert-]")) {
      words += `⟦box ${style.backgroundColor !== "rgba(0, 0, 0, 0)"}⟧`;
    }
    return words;
  }

  let lastTextStyle = "";

  /**
   * Returns the text, after a mark of its style if that has changed.
   * @param {Text} node
   */
  function describeText(node) {
    if (node.parentElement.matches("details:not([open])")) return "";
    if (!node.data.trim()) return node.data;
    const textStyle = textStyleOf(node.parentElement);
    if (textStyle === lastTextStyle) return node.data;
    lastTextStyle = textStyle;
    return `⟦${textStyle}⟧${node.data}`;
  }

  /**
   * @param {Node} node
   * @returns {string}
   */
  function describe(node) {
    const e = node.nodeType === Node.TEXT_NODE ? node.parentElement : node;
    if (!(e instanceof Element) || e.matches(ignored)) return "";
    const isVisible = e.checkVisibility({ visibilityProperty: true, opacityProperty: true });
    if (!isVisible && e.tagName !== "BR") return "";
    if (node !== e) return describeText(node);
    if (e.matches("mjx-container, span.formula, svg")) return describeFormula(e);
    if (e.matches("pre")) return ` ¶ ⟦pre ${JSON.stringify(e.textContent.trimEnd())}⟧ ¶ `;
    const words = describeElement(e) + [...e.childNodes].map(describe).join("");
    const isBlock = !getComputedStyle(e).display.startsWith("inline") && !e.matches("img");
    return isBlock ? ` ¶ ${words} ¶ ` : words;
  }

  const whole = [...document.querySelectorAll(selector)].map(describe).join("");
  return whole.split("§§§").slice(1).map((cell) => cell
    .replace(/[\s¶]*¶[\s¶]*/g, " ¶ ")
    .replace(/\s+/g, " ")
    .replace(/^[ ¶]+|([ ¶]|⟦⟧)+$/g, ""));
}
