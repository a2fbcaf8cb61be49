/* global element */
/* exported slider */

/**
 * The values at which a slider stops. They are round, so that links stay short,
 * and distinct, so that every press of an arrow key changes something.
 * @param {Setting} setting
 */
function stopsOf({ Min, Max, Logarithmic }) {
  const count = Math.round(Logarithmic ? 50 * Math.log10(Max / Min) : 100 * (Max - Min));
  const exact = Array.from({ length: count + 1 }, (_, k) => (Logarithmic ? Min * 10 ** (k / 50) : Min + k / 100));
  const round = exact.map((x) => Number(x.toPrecision(2)));
  return [...new Set(Min >= 1 ? round.map(Math.round) : round)];
}

/**
 * A slider with a box for the exact number. The slider only shows the nearest stop
 * to a value that was typed or linked, and leaves that value as it is.
 * @param {Setting} setting
 * @param {string} name for a screen reader
 * @param {number} value
 * @param {(value: number) => void} change
 */
function slider(setting, name, value, change) {
  const stops = stopsOf(setting);
  const range = element("input", { type: "range", min: "0", max: String(stops.length - 1), ariaLabel: name });
  const box = element("input", { type: "number", step: "any", value: String(value), ariaLabel: name + ", exactly" });
  /** @param {number} shown */
  function point(shown) {
    const nearest = stops.findIndex((stop, k) => k === stops.length - 1 || shown < (stop + stops[k + 1]) / 2);
    range.value = String(nearest);
    range.ariaValueText = String(shown);
  }
  range.oninput = () => {
    const stop = stops[range.valueAsNumber];
    box.value = range.ariaValueText = String(stop);
    change(stop);
  };
  box.oninput = () => {
    if (!Number.isFinite(box.valueAsNumber)) return;
    point(box.valueAsNumber);
    change(box.valueAsNumber);
  };
  point(value);
  return element("div", { className: "slider" }, element("span", { ariaHidden: "true" }, setting.Label), range, box);
}
