/* exported decode, drawPaths, drawErrors */

/** @param {Series} series */
function decode(series) {
  const text = atob(series ?? "");
  return new Float64Array(new Uint8Array(text.length).map((_, i) => text.charCodeAt(i)).buffer);
}

/** A pair of axes, in a square frame. */
class Plot {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {number[]} ranges the left, right, bottom and top
   */
  constructor(canvas, ranges) {
    const { clientWidth: width, clientHeight: height } = canvas;
    canvas.width = Math.round(width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.pen.scale(devicePixelRatio, devicePixelRatio);
    this.pen.font = "12px system-ui, sans-serif";
    this.pen.lineJoin = "round";
    this.style = getComputedStyle(canvas);
    this.ink = this.style.color;
    this.ranges = ranges;
    this.left = 58;
    this.top = 12;
    this.side = Math.min(width - 76, height - 54);
  }

  /** @param {number} run */
  colourOf(run) {
    return this.style.getPropertyValue(`--run-${run}`);
  }

  /**
   * @param {number} x
   * @param {number} y
   * @returns {[number, number]} the place on the canvas
   */
  place(x, y) {
    const [x0, x1, y0, y1] = this.ranges;
    return [this.left + ((x - x0) / (x1 - x0)) * this.side, this.top + ((y1 - y) / (y1 - y0)) * this.side];
  }

  /**
   * @param {PointerEvent} event
   * @returns {number[]} the point under the pointer
   */
  pointAt(event) {
    const [x0, x1, y0, y1] = this.ranges;
    const share = (/** @type {number} */ offset) => Math.min(1, Math.max(0, offset / this.side));
    return [x0 + share(event.offsetX - this.left) * (x1 - x0), y1 - share(event.offsetY - this.top) * (y1 - y0)];
  }

  /**
   * Draws the frame and its labels, and confines what follows to it.
   * @param {string} xLabel
   * @param {string} yLabel
   * @param {boolean} logY whether y is the exponent of what it stands for
   */
  axes(xLabel, yLabel, logY) {
    const { pen, left, top, side, ranges: [x0, x1, y0, y1] } = this;
    pen.fillStyle = this.ink;
    pen.strokeStyle = "#888";
    pen.strokeRect(left, top, side, side);
    pen.textAlign = "center";
    for (const x of ticks(x0, x1, logY ? 1 : 0)) pen.fillText(String(x), this.place(x, y0)[0], top + side + 16);
    pen.fillText(xLabel, left + side / 2, top + side + 36);
    pen.save();
    pen.rotate(-Math.PI / 2);
    pen.fillText(yLabel, -top - side / 2, 11);
    pen.restore();
    pen.textAlign = "right";
    for (const y of ticks(y0, y1, logY ? 1 : 0)) pen.fillText(logY ? powerOfTen(y) : String(y), left - 5, this.place(x0, y)[1] + 4, 40);
    pen.rect(left, top, side, side);
    pen.clip();
  }

  /**
   * @param {ArrayLike<number>} points x, y, x, y, …
   * @param {string} colour
   * @param {number} width
   * @param {number[]} dashes
   */
  line(points, colour, width, dashes = []) {
    const { pen } = this;
    pen.beginPath();
    for (let i = 2, penAt = [NaN, NaN]; i < points.length; i += 2) {
      const [from, to] = nearCanvas(this.place(points[i - 2], points[i - 1]), this.place(points[i], points[i + 1]));
      if (!from) continue;
      if (from[0] !== penAt[0] || from[1] !== penAt[1]) pen.moveTo(from[0], from[1]);
      pen.lineTo(to[0], to[1]);
      penAt = to;
    }
    Object.assign(pen, { strokeStyle: colour, lineWidth: width });
    pen.setLineDash(dashes);
    pen.stroke();
  }

  /**
   * Draws a line's first points in full, and the rest faintly.
   * @param {Float64Array} points x, y, x, y, …
   * @param {number} count
   * @param {string} colour
   * @param {number} width
   * @param {number[]} dashes
   * @returns {Float64Array} the points drawn in full
   */
  lineSoFar(points, count, colour, width, dashes = []) {
    const past = points.subarray(0, 2 * count);
    this.pen.globalAlpha = 0.2;
    this.line(points.subarray(Math.max(0, past.length - 2)), colour, width, dashes);
    this.pen.globalAlpha = 1;
    this.line(past, colour, width, dashes);
    return past;
  }

  /**
   * @param {ArrayLike<number>} points x, y, x, y, …
   * @param {string} colour
   * @param {number} radius
   */
  dots(points, colour, radius) {
    this.pen.fillStyle = colour;
    for (let i = 0; i < points.length; i += 2) {
      this.pen.beginPath();
      this.pen.arc(...this.place(points[i], points[i + 1]), radius, 0, 2 * Math.PI);
      this.pen.fill();
    }
  }
}

/**
 * Cuts a segment short without turning it, since a canvas drops lines to huge coordinates.
 * @param {number[]} from
 * @param {number[]} to
 * @returns {number[][]} the ends of the part that is near the canvas, or nothing
 */
function nearCanvas(from, to) {
  const reach = 1e4, ends = [from, to];
  if (!Number.isFinite(from[0] + from[1] + to[0] + to[1])) return [];
  for (let axis = 0; axis < 2; axis++) {
    for (let k = 0; k < 2; k++) {
      const far = ends[k], other = ends[1 - k];
      if (Math.abs(far[axis]) <= reach) continue;
      const edge = Math.sign(far[axis]) * reach;
      if (other[axis] / edge >= 1) return [];
      const share = (edge - other[axis]) / (far[axis] - other[axis]);
      ends[k] = other.map((x, j) => (j === axis ? edge : x + share * (far[j] - x)));
    }
  }
  return ends;
}

/**
 * @param {number} low
 * @param {number} high
 * @param {number} finest the least distance between two
 */
function ticks(low, high, finest) {
  const rough = (high - low) / 6, unit = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(finest, unit * ([1, 2, 5].find((factor) => factor * unit >= rough) ?? 10));
  return [0, 1, 2, 3, 4, 5, 6].map((k) => Number(((Math.ceil(low / step) + k) * step).toPrecision(12))).filter((x) => x <= high);
}

/** @param {number} power */
function powerOfTen(power) {
  return "10" + [...String(power)].map((c) => "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"["-0123456789".indexOf(c)]).join("");
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Scene} scene
 * @param {Float64Array[]} backdrop
 * @param {number} step the last to draw in full
 */
function drawPaths(canvas, scene, backdrop, step) {
  const { X, Y, Radius } = scene.State.View, flat = scene.State.Start.length === 2;
  let [low, high] = [Y - Radius, Y + Radius];
  const heights = flat ? [] : (backdrop[0] ?? []).filter((y, i) => i % 2 === 1 && Math.abs(y) < 1e300);
  if (heights.length > 0) {
    [low, high] = [Math.min(...heights), Math.max(...heights)];
    const air = (high - low) / 15 || Math.abs(low) || 1;
    [low, high] = [low - air, high + air];
  }
  const plot = new Plot(canvas, [X - Radius, X + Radius, low, high]);
  const [xName, yName] = scene.Variables ?? ["", ""];
  plot.axes(xName, yName ?? `f(${xName})`, false);
  for (const curve of backdrop) plot.line(curve, flat ? "#8889" : plot.ink, flat ? 1 : 1.5);
  const paths = (scene.Results ?? []).map((result) => decode(result.Path));
  paths.forEach((path, i) => {
    const past = plot.lineSoFar(path, step + 1, plot.colourOf(i), 1.6);
    plot.dots(past.subarray(0, 100), plot.colourOf(i), 2.6);
    plot.dots(past.subarray(-2), plot.colourOf(i), 4.5);
  });
  const start = flat ? scene.State.Start : paths.find((path) => path.length > 0)?.subarray(0, 2) ?? [];
  plot.dots(start, plot.ink, 7);
  plot.dots(start, getComputedStyle(document.body).backgroundColor, 4.5);
  return plot;
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Scene} scene
 * @param {number} step the last to draw in full
 */
function drawErrors(canvas, scene, step) {
  const logs = (/** @type {Series} */ series) => decode(series).map((error) => (error > 0 ? Math.log10(error) : -1e3));
  const runs = (scene.Results ?? []).map((result) => [result.Errors, result.Bound, result.Averages].map(logs));
  const shown = runs.flat().flatMap((series) => [...series.filter((y) => y > -1e3 && y < Infinity)]);
  const first = Math.max(runs[0]?.[0][0] ?? 0, -300);
  const high = Math.min(shown.reduce((a, b) => Math.max(a, b), first), first + 6) + 0.4;
  const low = Math.max(shown.reduce((a, b) => Math.min(a, b), high - 2), high - 24) - (runs.some(([errors]) => errors.includes(-1e3)) ? 2 : 0.4); // room to see a fall to 0
  const plot = new Plot(canvas, [0, Math.max(1, ...runs.map(([errors]) => errors.length - 1)), low, high]);
  plot.axes("step t", scene.Measure, true);
  runs.forEach((run, i) => run.forEach((series, kind) => {
    const firstStep = kind === 0 ? 0 : 1;
    const points = new Float64Array([...series].flatMap((y, t) => [firstStep + t, y === -1e3 ? low : Math.min(high + 99, y)]));
    const past = plot.lineSoFar(points, step + 1 - firstStep, plot.colourOf(i), kind === 0 ? 1.8 : 1.3, [[], [6, 4], [1, 3]][kind]);
    if (kind === 0 && step < Infinity) plot.dots(past.subarray(-2), plot.colourOf(i), 4.5);
  }));
}
