/* global byId, element, slider */
/* exported numberInput, showMethods, showConstants */

const maxChoices = 6;

/**
 * @param {string} label
 * @param {number} value
 * @param {(value: number) => void} onChange
 */
function numberInput(label, value, onChange) {
  const input = element("input", { type: "number", step: "any", value: String(value) });
  input.oninput = () => {
    if (Number.isFinite(input.valueAsNumber)) onChange(input.valueAsNumber);
  };
  return element("label", {}, label + " ", input);
}

/**
 * Shows a row of controls for each chosen method.
 * @param {Choice[]} choices changed in place
 * @param {Method[]} methods
 * @param {() => void} onChange
 */
function showMethods(choices, methods, onChange) {
  /** @param {number} focus the row that gets the focus */
  function rebuild(focus) {
    showMethods(choices, methods, onChange);
    byId("methods").children[focus]?.querySelector("select")?.focus();
    onChange();
  }

  /** @type {(choice: Choice, i: number) => HTMLElement} */
  function newRow(choice, i) {
    const options = methods.map((method) => new Option(method.Label, method.Key));
    const select = element("select", { ariaLabel: `Method ${i + 1}` }, ...options);
    const selectedSettings = () => methods[select.selectedIndex].Settings ?? [];
    select.value = choice.Method;
    select.onchange = () => {
      const defaults = selectedSettings().map((setting) => setting.Default);
      choices[i] = { Method: select.value, Settings: defaults };
      rebuild(i);
    };

    const sliders = selectedSettings().map((setting, k) => {
      const name = `${setting.Name} of method ${i + 1}`;
      return slider(setting, name, choice.Settings[k], (value) => {
        choice.Settings[k] = value;
        onChange();
      });
    });

    const remove = element("button", {
      type: "button",
      disabled: choices.length === 1,
      ariaLabel: `Remove method ${i + 1}`,
    }, "Remove");
    remove.onclick = () => {
      choices.splice(i, 1);
      rebuild(Math.max(0, i - 1));
    };

    const heading = element("div", { className: "row" }, select, remove);
    const row = element("li", {}, heading, ...sliders);
    row.style.setProperty("--run", `var(--run-${i})`);
    return row;
  }

  byId("methods").replaceChildren(...choices.map(newRow));
  byId("add").disabled = choices.length === maxChoices;
  byId("add").onclick = () => {
    choices.push({ Method: "armijo", Settings: [] });
    rebuild(choices.length - 1);
  };
}

/**
 * @param {Record<string, number>} constants changed in place
 * @param {() => void} onChange
 */
function showConstants(constants, onChange) {
  for (const box of byId("constants").querySelectorAll("input")) {
    box.value = String(constants[box.name] ?? "");
    box.oninput = () => {
      if (Number.isFinite(box.valueAsNumber)) constants[box.name] = box.valueAsNumber;
      else delete constants[box.name];
      onChange();
    };
  }
}
