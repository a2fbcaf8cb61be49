// Says what a reader sees in rendered Markdown, in words that are the same for JupyterLab and a handout.
(selector) => {
  const notOfTheCells = ".jp-InternalAnchorLink, nav.contents, section.own, .listing > button, td > .heading, th > .heading, script";
  const named = /^(H[1-6]|BLOCKQUOTE|TABLE|TR|HR|BR|SUB|SUP|SUMMARY|DT|DD|KBD|MARK|PROGRESS)$/;

  function number(item) {
    const list = item.parentElement, items = [...list.children].filter((e) => e.tagName === "LI");
    let at = list.reversed && !list.hasAttribute("start") ? items.length : list.start;
    for (const other of items) {
      if (other.hasAttribute("value")) at = other.value;
      if (other === item) return at;
      at += list.reversed ? -1 : 1;
    }
  }

  function look(e) {
    const style = getComputedStyle(e), within = (what) => e.closest(what) !== null;
    return [
      style.fontWeight >= 600 && !within("h1, h2, h3, h4, h5, h6, th, summary, dt") && "bold",
      style.fontStyle === "italic" && "italic",
      within("del, s, strike") && "struck",
      within("code, tt") && "code",
      within(`:is(${selector}) :is([color], [style^='color'], [style*=';color'], [style*=' color'])`) && !within("a, code, .alert") && style.color,
      // JupyterLab's own style overrules the align attribute of a paragraph. A handout does as the author asked.
      /center|right/.test(style.textAlign) && !within("p[align]") && (!within("table") || within("td:is([align], [style*=text-align])")) && style.textAlign.replace("-webkit-", ""),
    ].filter(Boolean).join(",");
  }

  let said = "", lastLook = "";
  function say(node) {
    const e = node.nodeType === Node.TEXT_NODE ? node.parentElement : node;
    if (!(e instanceof Element) || e.matches(notOfTheCells) || !e.checkVisibility({ visibilityProperty: true, opacityProperty: true }) && e.tagName !== "BR") return;
    if (node !== e) {
      if (e.matches("details:not([open])")) return;
      if (node.data.trim() && look(e) !== lastLook) said += `⟦${(lastLook = look(e))}⟧`;
      said += node.data;
      return;
    }
    const style = getComputedStyle(e), box = e.getBoundingClientRect();
    if (e.matches("mjx-container, span.formula, svg")) {
      const tex = (e.dataset.tex ?? e.ariaLabel ?? e.querySelector("svg")?.ariaLabel ?? "").trim();
      if (box.height > 0 && box.width > 0 && tex) said += e.matches("[display], .formula") ? ` ⟦$$${tex}⟧ ` : `⟦$${tex}⟧`;
      return;
    }
    if (e.matches("pre")) return void (said += ` ¶ ⟦pre ${JSON.stringify(e.textContent.trimEnd())}⟧ ¶ `);
    const isBlock = !style.display.startsWith("inline") && !e.matches("img");
    if (isBlock) said += " ¶ ";
    if (named.test(e.tagName)) said += ` ⟦${e.tagName}⟧ `;
    if (e.matches("td, th")) said += `⟦${e.tagName} ${e.rowSpan}×${e.colSpan}⟧`;
    if (e.matches("li")) said += e.matches("ol > li") ? `⟦${style.listStyleType} ${number(e)}⟧ ` : "⟦•⟧ ";
    if (e.matches("input")) said += `⟦${e.type} ${e.checked} ${e.disabled}⟧`;
    if (e.matches("img")) said += `⟦image ${e.naturalWidth} at ${e.naturalWidth && !/%/.test(e.getAttribute("width") + e.style.width) && Math.min(Math.round(box.width), 500)}⟧`;
    if (e.matches("a[href^='http'], a[href^='mailto'], a[href^='javascript']") && e.origin !== location.origin) said += `⟦to ${decodeURI(e.href)}⟧`;
    if (e.matches("[bgcolor], [style*='background']")) said += `⟦on ${style.backgroundColor}⟧`;
    if (e.matches(".alert[class*=alert-]")) said += `⟦box ${style.backgroundColor !== "rgba(0, 0, 0, 0)"}⟧`;
    e.childNodes.forEach(say);
    if (isBlock) said += " ¶ ";
  }
  document.querySelectorAll(selector).forEach(say);
  return said.split("§§§").slice(1).map((cell) => cell.replace(/[\s¶]*¶[\s¶]*/g, " ¶ ").replace(/\s+/g, " ").replace(/^[ ¶]+|([ ¶]|⟦⟧)+$/g, ""));
}
