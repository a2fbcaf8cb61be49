/* global byId, element, slider */
/* exported numberInput, showMethods, showConstants */

const maxEntrants = 6;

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
function showMethods(entrants, methods, changed) {
  /** @param {number} focus the row to put the cursor back in */
  function rebuild(focus) {
    showMethods(entrants, methods, changed);
    byId("methods").children[focus]?.querySelector("select")?.focus();
    changed();
  }
  byId("methods").replaceChildren(...entrants.map((entrant, i) => {
    const select = element("select", { ariaLabel: `Method ${i + 1}` }, ...methods.map((m) => new Option(m.Label, m.Key)));
    select.value = entrant.Method;
    select.onchange = () => {
      entrants[i] = { Method: select.value, Settings: (methods[select.selectedIndex].Settings ?? []).map((s) => s.Default) };
      rebuild(i);
    };
    const settings = (methods[select.selectedIndex].Settings ?? []).map((setting, k) =>
      slider(setting, `${setting.Name} of method ${i + 1}`, entrant.Settings[k], (value) => {
        entrant.Settings[k] = value;
        changed();
      }));
    const remove = element("button", { type: "button", disabled: entrants.length === 1, ariaLabel: `Remove method ${i + 1}` }, "Remove");
    remove.onclick = () => {
      entrants.splice(i, 1);
      rebuild(Math.max(0, i - 1));
    };
    const row = element("li", {}, element("div", { className: "row" }, select, remove), ...settings);
    row.style.setProperty("--run", `var(--run-${i})`);
    return row;
  }));
  byId("add").disabled = entrants.length === maxEntrants;
  byId("add").onclick = () => rebuild(entrants.push({ Method: "armijo", Settings: [] }) - 1);
}

/**
 * @param {Record<string, number>} constants changed in place
 * @param {() => void} changed
 */
function showConstants(constants, changed) {
  for (const box of byId("constants").querySelectorAll("input")) {
    box.value = String(constants[box.name] ?? "");
    box.oninput = () => {
      if (Number.isFinite(box.valueAsNumber)) constants[box.name] = box.valueAsNumber;
      else delete constants[box.name];
      changed();
    };
  }
}
