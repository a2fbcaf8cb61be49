/* exported linkTo */

/**
 * The fragment that package scene reads. Without a start and a view, the function's own are used.
 * @param {State} state
 * @param {boolean} placed
 */
function linkTo({ Function: key, Formula, Start, View, Steps, Entrants, Constants }, placed) {
  const link = new URLSearchParams(key ? { v: "1", f: key } : { v: "1", formula: Formula });
  if (!key) for (const [name, value] of Object.entries(Constants)) link.set(name, String(value));
  if (placed) {
    link.set("start", Start.join());
    link.set("view", [View.X, View.Y, View.Radius].join());
  }
  link.set("steps", String(Steps));
  for (const entrant of Entrants) link.append("m", [entrant.Method, ...entrant.Settings].join());
  return "#" + link.toString().replaceAll("%2C", ",");
}
