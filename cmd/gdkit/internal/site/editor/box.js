/* global make, reveal, connectKeys */
/* exported newBox */

/**
 * Returns code with a span around each token that has a colour.
 * @param {string} code
 * @param {RegExp} tokens see tokens.go
 */
function highlighted(code, tokens) {
  const element = make("code", {});
  let end = 0;
  for (const match of code.matchAll(tokens)) {
    const groups = Object.entries(match.groups ?? {});
    const [kind, text] = groups.find(([, group]) => group) ?? [];
    if (!kind || !text) continue;
    element.append(code.slice(end, match.index), make("span", { class: kind }, text));
    end = match.index + text.length;
  }
  element.append(code.slice(end) + "\n"); // or an empty last line would have no height
  return element;
}

/**
 * Lays a transparent text area over highlighted code, which then follows what is typed.
 * @param {HTMLElement} pre
 * @param {{label: string, tokens: RegExp, onInput: () => void, onRun: () => void}} options
 */
function newBox(pre, { label, tokens, onInput, onRun }) {
  const area = make("textarea", {
    "aria-label": label,
    wrap: "off",
    spellcheck: "false",
    autocapitalize: "off",
    autocorrect: "off",
    autocomplete: "off",
  });
  const element = make("div", { class: "box" });
  area.value = pre.textContent;
  pre.replaceWith(element);
  element.append(pre, area);
  pre.inert = true;

  function syncScroll() {
    area.scrollTop = 0;
    pre.scrollLeft = area.scrollLeft;
  }

  function highlight() {
    pre.replaceChildren(highlighted(area.value, tokens));
    syncScroll();
  }

  connectKeys(area, onRun);
  area.addEventListener("scroll", syncScroll);
  area.addEventListener("input", () => {
    highlight();
    onInput();
  });
  if (!area.value) highlight();

  return {
    element,
    area,
    /** @param {string} source */
    set(source) {
      if (area.value === source) return; // or the caret would move
      area.value = source;
      highlight();
    },
    /** @param {number} line from 1 */
    select(line) {
      const lines = area.value.split("\n");
      const above = lines.slice(0, line - 1);
      const start = above.reduce((sum, text) => sum + text.length + 1, 0);
      const length = lines[line - 1]?.length ?? 0;
      reveal(element);
      area.focus();
      area.setSelectionRange(start, start + length);
    },
  };
}
