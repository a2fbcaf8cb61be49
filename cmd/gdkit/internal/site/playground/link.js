/* exported linkTo */

/**
 * Returns the fragment that package scene reads.
 * @param {State} state
 * @param {boolean} withStartAndView without them, the function's own are used
 */
function linkTo(state, withStartAndView) {
  const link = new URLSearchParams({ v: "1" });
  if (state.Function) {
    link.set("f", state.Function);
  } else {
    link.set("formula", state.Formula);
    for (const [name, value] of Object.entries(state.Constants)) link.set(name, String(value));
  }
  if (withStartAndView) {
    const { X, Y, Radius } = state.View;
    link.set("start", state.Start.join());
    link.set("view", [X, Y, Radius].join());
  }
  link.set("steps", String(state.Steps));
  for (const choice of state.Choices) link.append("m", [choice.Method, ...choice.Settings].join());
  return "#" + link.toString().replaceAll("%2C", ",");
}
