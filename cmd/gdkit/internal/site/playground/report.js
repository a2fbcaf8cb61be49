/* global byId, element */
/* exported showResults, showNotes, showMistake */
// What the page says in words about a scene.

/**
 * Leaves alone the children that have not changed, so that a screen reader does not repeat them.
 * @param {Element} parent
 * @param {Element[]} children
 */
function update(parent, children) {
  while (parent.children.length > children.length) parent.lastElementChild?.remove();
  children.forEach((child, i) => {
    const old = parent.children[i];
    if (!old) parent.append(child);
    else if (!old.isEqualNode(child)) old.replaceWith(child);
  });
}

/** @param {Scene} scene */
function showResults({ Results, State, Methods }) {
  update(byId("entrants"), (Results ?? []).map(({ Sentence, BoundName, Averages, Remark }, i) => {
    const name = Methods.find((method) => method.Key === State.Entrants[i].Method)?.Label ?? "";
    const bound = BoundName && `Dashed. ${BoundName}.${Averages ? " Dotted, its left side, where w̄ is the average of the points so far." : ""}`;
    const row = element("li", {}, name, ...[Sentence, bound, Remark].filter(Boolean).map((line) => element("small", {}, line)));
    row.style.setProperty("--run", `var(--run-${i})`);
    return row;
  }));
}

/** @param {Scene} scene */
function showNotes({ Notes, Refuted }) {
  update(byId("notes"), (Notes ?? []).map((note) => element("p", {}, note)));
  for (const box of byId("constants").querySelectorAll("input")) box.ariaInvalid = String(Refuted?.includes(box.name) ?? false);
}

/** @param {Scene} scene */
function showMistake({ Mistake, State }) {
  byId("formula").ariaInvalid = String(Mistake !== null);
  byId("mistake").replaceChildren(Mistake?.Problem ?? "");
  if (Mistake && Mistake.Position > 0) {
    const characters = [...State.Formula], at = Mistake.Position - 1;
    const marked = element("code", {}, characters.slice(Math.max(0, at - 40), at).join(""),
      element("mark", {}, characters[at] ?? " "), characters.slice(at + 1, at + 40).join(""));
    byId("mistake").prepend(marked, `\nAt position ${Mistake.Position}: `);
  }
}
