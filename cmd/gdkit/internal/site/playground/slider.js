/* global element */
/* exported slider */

/**
 * The values at which a slider stops. They are round, so that links stay short,
 * and distinct, so that every press of an arrow key changes something.
 * @param {Setting} setting
 */
function stopsOf({ Min, Max, Logarithmic }) {
  // There are 50 stops to a power of ten, or else 100 to a unit.
  const count = Math.round(Logarithmic ? 50 * Math.log10(Max / Min) : 100 * (Max - Min));
  /** @param {number} k */
  const exactStop = (k) => (Logarithmic ? Min * 10 ** (k / 50) : Min + k / 100);
  const exact = Array.from({ length: count + 1 }, (_, k) => exactStop(k));
  const rounded = exact.map((x) => Number(x.toPrecision(2)));
  const isCount = Min >= 1;
  return [...new Set(isCount ? rounded.map(Math.round) : rounded)];
}

/**
 * A slider with a box for the exact number. The slider only shows the nearest stop
 * to a value that was typed or linked, and leaves that value as it is.
 * @param {Setting} setting
 * @param {string} name for a screen reader
 * @param {number} value
 * @param {(value: number) => void} onChange
 */
function slider(setting, name, value, onChange) {
  const stops = stopsOf(setting);
  const last = stops.length - 1;
  const range = element("input", { type: "range", min: "0", max: String(last), ariaLabel: name });
  const box = element("input", {
    type: "number",
    step: "any",
    value: String(value),
    ariaLabel: name + ", exactly",
  });

  /** @param {number} exact */
  function moveThumbNear(exact) {
    const nearest = stops.findIndex((stop, k) => k === last || exact < (stop + stops[k + 1]) / 2);
    range.value = String(nearest);
    range.ariaValueText = String(exact);
  }
  range.oninput = () => {
    const stop = stops[range.valueAsNumber];
    range.ariaValueText = String(stop);
    box.value = String(stop);
    onChange(stop);
  };
  box.oninput = () => {
    if (!Number.isFinite(box.valueAsNumber)) return;
    moveThumbNear(box.valueAsNumber);
    onChange(box.valueAsNumber);
  };
  moveThumbNear(value);

  const label = element("span", { ariaHidden: "true" }, setting.Label);
  return element("div", { className: "slider" }, label, range, box);
}
