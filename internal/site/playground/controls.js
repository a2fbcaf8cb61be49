/* global colours */
/* exported byId, numberInput, showEntrants, showResults, showMistake, linkTo */
// Whatever a link or a reader wrote reaches the page only as text or as a control's value.

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLInputElement & HTMLCanvasElement} */ (document.getElementById(id));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function element(tag, properties, ...children) {
  const made = document.createElement(tag);
  Object.assign(made, properties);
  made.append(...children);
  return made;
}

/**
 * @param {string} label
 * @param {number} value
 * @param {(value: number) => void} change
 */
function numberInput(label, value, change) {
  const input = element("input", { type: "number", step: "any", value: String(value) });
  input.oninput = () => Number.isFinite(input.valueAsNumber) && change(input.valueAsNumber);
  return element("label", {}, label + " ", input);
}

/**
 * @param {Entrant[]} entrants changed in place
 * @param {Method[]} methods
 * @param {() => void} changed
 */
function showEntrants(entrants, methods, changed) {
  /** @param {number} focus the row to put the cursor back in */
  function rebuild(focus) {
    showEntrants(entrants, methods, changed);
    byId("entrants").children[focus]?.querySelector("select")?.focus();
    changed();
  }
  byId("entrants").replaceChildren(...entrants.map((entrant, i) => {
    const select = element("select", { ariaLabel: `Method ${i + 1}` }, ...methods.map((m) => new Option(m.Label, m.Key)));
    select.value = entrant.Method;
    select.onchange = () => {
      entrants[i] = { Method: select.value, Settings: (methods[select.selectedIndex].Settings ?? []).map((s) => s.Default) };
      rebuild(i);
    };
    const settings = (methods[select.selectedIndex].Settings ?? []).map((setting, k) =>
      numberInput(setting.Label, entrant.Settings[k], (value) => {
        entrant.Settings[k] = value;
        changed();
      }));
    const remove = element("button", { type: "button", disabled: entrants.length === 1, ariaLabel: `Remove method ${i + 1}` }, "Remove");
    remove.onclick = () => {
      entrants.splice(i, 1);
      rebuild(Math.max(0, i - 1));
    };
    const row = element("li", {}, element("label", {}, select), ...settings, remove, element("small", {}), element("small", {}));
    row.style.borderColor = colours[i];
    return row;
  }));
  byId("add").disabled = entrants.length === colours.length;
  byId("add").onclick = () => rebuild(entrants.push({ Method: "armijo", Settings: [] }) - 1);
}

/** @param {Result[]} results */
function showResults(results) {
  [...byId("entrants").children].forEach((row, i) => {
    const [sentence, bound] = row.querySelectorAll("small");
    sentence.textContent = results[i]?.Sentence ?? "";
    bound.textContent = results[i]?.BoundName ? `Dashed, ${results[i].BoundName}${results[i].Averages ? ". Dotted, its left side." : ""}` : "";
  });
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

/**
 * The fragment that package scene reads. Without a start and a view, the function's own are used.
 * @param {State} state
 * @param {boolean} placed
 */
function linkTo({ Function: key, Formula, Start, View, Steps, Entrants }, placed) {
  const link = new URLSearchParams(key ? { v: "1", f: key } : { v: "1", formula: Formula });
  if (placed) {
    link.set("start", Start.join());
    link.set("view", [View.X, View.Y, View.Radius].join());
  }
  link.set("steps", String(Steps));
  for (const entrant of Entrants) link.append("m", [entrant.Method, ...entrant.Settings].join());
  return "#" + link.toString().replaceAll("%2C", ",");
}
