/* global Plot */
/* exported decode, drawPaths, drawErrors */
// The two figures: the paths over the function, and the errors against the step.

/** @param {Series} series */
function decode(series) {
  const text = atob(series ?? "");
  const bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
  return new Float64Array(bytes.buffer);
}

/**
 * Returns the bottom and the top of the figure of a function of one variable.
 * @param {Float64Array | undefined} graph x, y, x, y, …
 * @returns {number[] | undefined} nothing if no height can be drawn
 */
function heightRange(graph) {
  const heights = graph?.filter((y, i) => i % 2 === 1 && Math.abs(y) < 1e300);
  if (!heights?.length) return undefined;
  const low = Math.min(...heights);
  const high = Math.max(...heights);
  const margin = (high - low) / 15 || Math.abs(low) || 1;
  return [low - margin, high + margin];
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Scene} scene
 * @param {Float64Array[]} backdrop the level curves, or with one variable the graph and then the
 *     points of it that the figure is fitted to
 * @param {number} step the last to draw in full
 */
function drawPaths(canvas, scene, backdrop, step) {
  const { View: { X, Y, Radius }, Start } = scene.State;
  const hasTwoVariables = Start.length === 2;
  const ofView = [Y - Radius, Y + Radius];
  const yRange = hasTwoVariables ? ofView : heightRange(backdrop[1]) ?? ofView;
  const plot = new Plot(canvas, [X - Radius, X + Radius, ...yRange]);
  const [xName, yName] = scene.Variables ?? ["", ""];
  plot.axes(xName, yName ?? `f(${xName})`, false);

  if (hasTwoVariables) backdrop.forEach((curve) => plot.line(curve, "#8889", 1));
  else plot.line(backdrop[0] ?? [], plot.textColour, 1.5);

  const paths = (scene.Results ?? []).map((result) => decode(result.Path));
  paths.forEach((path, i) => {
    const colour = plot.colourOf(i);
    const past = plot.lineSoFar(path, step + 1, colour, 1.6);
    plot.dots(past.subarray(0, 100), colour, 2.6); // the first 50 points
    plot.dots(past.subarray(-2), colour, 4.5); // the last point
  });

  // The start is a ring. With one variable, only a path has its height.
  const firstPoint = paths.find((path) => path.length > 0)?.subarray(0, 2) ?? [];
  const start = hasTwoVariables ? Start : firstPoint;
  plot.dots(start, plot.textColour, 7);
  plot.dots(start, getComputedStyle(document.body).backgroundColor, 4.5);
  return plot;
}

/** It stands for the logarithm of an error that is not positive. */
const logOfZero = -1e3;

/** @param {Series} errors */
function logarithms(errors) {
  return decode(errors).map((error) => (error > 0 ? Math.log10(error) : logOfZero));
}

/** @typedef {{errors: Float64Array, bound: Float64Array, averages: Float64Array}} LogErrors */

/**
 * Returns the bottom and the top of the figure of errors, as powers of ten. It shows from 2 to 24
 * powers, and at most 6 above the first error, so that a diverging run does not flatten the others.
 * @param {LogErrors[]} runs
 */
function errorRange(runs) {
  const finite = runs
    .flatMap(({ errors, bound, averages }) => [...errors, ...bound, ...averages])
    .filter((y) => y > logOfZero && y < Infinity);
  const margin = 0.4;

  const first = Math.max(runs[0]?.errors[0] ?? 0, -300);
  const highest = finite.reduce((a, b) => Math.max(a, b), first);
  const high = Math.min(highest, first + 6) + margin;

  const lowest = finite.reduce((a, b) => Math.min(a, b), high - 2);
  const fallsToZero = runs.some(({ errors }) => errors.includes(logOfZero));
  const low = Math.max(lowest, high - 24) - (fallsToZero ? 2 : margin); // room to see the fall
  return [low, high];
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Scene} scene
 * @param {number} step the last to draw in full
 */
function drawErrors(canvas, scene, step) {
  const runs = (scene.Results ?? []).map((result) => ({
    errors: logarithms(result.Errors),
    bound: logarithms(result.Bound),
    averages: logarithms(result.Averages),
  }));
  const [low, high] = errorRange(runs);
  const lastStep = Math.max(1, ...runs.map(({ errors }) => errors.length - 1));
  const plot = new Plot(canvas, [0, lastStep, low, high]);
  plot.axes("step t", scene.Measure, true);

  /** @type {(series: Float64Array, firstStep: number) => Float64Array} x, y, x, y, … */
  function pointsOf(series, firstStep) {
    /** @param {number} y */
    const height = (y) => (y === logOfZero ? low : Math.min(high + 99, y));
    return new Float64Array([...series].flatMap((y, t) => [firstStep + t, height(y)]));
  }

  const dashed = [6, 4];
  const dotted = [1, 3];
  runs.forEach(({ errors, bound, averages }, i) => {
    const colour = plot.colourOf(i);
    const past = plot.lineSoFar(pointsOf(errors, 0), step + 1, colour, 1.8);
    if (step < Infinity) plot.dots(past.subarray(-2), colour, 4.5);
    plot.lineSoFar(pointsOf(bound, 1), step, colour, 1.3, dashed);
    plot.lineSoFar(pointsOf(averages, 1), step, colour, 1.3, dotted);
  });
}
