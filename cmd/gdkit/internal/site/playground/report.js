/* global byId, element */
/* exported showResults, showNotes, showMistake */
// What the page says in words about a scene.

/**
 * Leaves alone the children that have not changed, so that a screen reader does not repeat them.
 * @param {Element} parent
 * @param {Element[]} children
 */
function updateChildren(parent, children) {
  while (parent.children.length > children.length) parent.lastElementChild?.remove();
  children.forEach((child, i) => {
    const old = parent.children[i];
    if (!old) parent.append(child);
    else if (!old.isEqualNode(child)) old.replaceWith(child);
  });
}

/**
 * Returns what the dashed and the dotted line of a run are, or "" if it has no bound.
 * @param {Result} result
 */
function describeBound({ BoundName, Averages }) {
  if (!BoundName) return "";
  const dashed = `Dashed. ${BoundName}.`;
  const dotted = " Dotted, its left side, where w̄ is the average of the points so far.";
  return Averages ? dashed + dotted : dashed;
}

/** @param {Scene} scene */
function showResults({ Results, State, Methods }) {
  const rows = (Results ?? []).map((result, i) => {
    const name = Methods.find((method) => method.Key === State.Choices[i].Method)?.Label ?? "";
    const lines = [result.Sentence, describeBound(result), result.Remark].filter(Boolean);
    const row = element("li", {}, name, ...lines.map((line) => element("small", {}, line)));
    row.style.setProperty("--run", `var(--run-${i})`);
    return row;
  });
  updateChildren(byId("entrants"), rows);
}

/** @param {Scene} scene */
function showNotes({ Notes, Refuted }) {
  updateChildren(byId("notes"), (Notes ?? []).map((note) => element("p", {}, note)));
  for (const box of byId("constants").querySelectorAll("input")) {
    box.ariaInvalid = String(Refuted?.includes(box.name) ?? false);
  }
}

/**
 * Returns the part of a formula around one character, which is marked.
 * @param {string} formula
 * @param {number} index of the character, from 0
 */
function markedExcerpt(formula, index) {
  const characters = [...formula];
  const before = characters.slice(Math.max(0, index - 40), index).join("");
  const marked = element("mark", {}, characters[index] ?? " ");
  const after = characters.slice(index + 1, index + 40).join("");
  return element("code", {}, before, marked, after);
}

/** @param {Scene} scene */
function showMistake({ Mistake, State }) {
  byId("formula").ariaInvalid = String(Mistake !== null);
  byId("mistake").replaceChildren(Mistake?.Problem ?? "");
  if (Mistake && Mistake.Position > 0) {
    const excerpt = markedExcerpt(State.Formula, Mistake.Position - 1);
    byId("mistake").prepend(excerpt, `\nAt position ${Mistake.Position}: `);
  }
}
