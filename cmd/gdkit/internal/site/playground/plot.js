/* exported Plot */

/** A pair of axes on a canvas, in a square frame. */
class Plot {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {number[]} ranges the left, right, bottom and top
   */
  constructor(canvas, ranges) {
    const { clientWidth: width, clientHeight: height } = canvas;
    canvas.width = Math.round(width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);
    this.context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.context.scale(devicePixelRatio, devicePixelRatio);
    this.context.font = "12px system-ui, sans-serif";
    this.context.lineJoin = "round";
    this.style = getComputedStyle(canvas);
    this.textColour = this.style.color;
    this.ranges = ranges;
    // The frame, in CSS pixels, leaves room for the labels.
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
   * @returns {[number, number]} the position on the canvas
   */
  toCanvas(x, y) {
    const [x0, x1, y0, y1] = this.ranges;
    const across = (x - x0) / (x1 - x0);
    const down = (y1 - y) / (y1 - y0);
    return [this.left + across * this.side, this.top + down * this.side];
  }

  /**
   * @param {PointerEvent} event
   * @returns {number[]} the point of the frame that is nearest to the pointer
   */
  pointAt(event) {
    const [x0, x1, y0, y1] = this.ranges;
    /** @param {number} pixels */
    const fraction = (pixels) => Math.min(1, Math.max(0, pixels / this.side));
    const across = fraction(event.offsetX - this.left);
    const down = fraction(event.offsetY - this.top);
    return [x0 + across * (x1 - x0), y1 - down * (y1 - y0)];
  }

  /**
   * Draws the frame and its labels, and clips what follows to the frame.
   * @param {string} xLabel
   * @param {string} yLabel
   * @param {boolean} logY whether y is the logarithm of what it stands for, and x a count of steps
   */
  axes(xLabel, yLabel, logY) {
    const { context, left, top, side } = this;
    const [x0, x1, y0, y1] = this.ranges;
    const leastSpacing = logY ? 1 : 0;
    context.fillStyle = this.textColour;
    context.strokeStyle = "#888";
    context.strokeRect(left, top, side, side);

    context.textAlign = "center";
    for (const x of ticks(x0, x1, leastSpacing)) {
      context.fillText(String(x), this.toCanvas(x, y0)[0], top + side + 16);
    }
    context.fillText(xLabel, left + side / 2, top + side + 36);

    context.save();
    context.rotate(-Math.PI / 2);
    context.fillText(yLabel, -top - side / 2, 11);
    context.restore();
    context.textAlign = "right";
    for (const y of ticks(y0, y1, leastSpacing)) {
      const label = logY ? powerOfTen(y) : String(y);
      context.fillText(label, left - 5, this.toCanvas(x0, y)[1] + 4, 40);
    }

    context.rect(left, top, side, side);
    context.clip();
  }

  /**
   * @param {ArrayLike<number>} points x, y, x, y, …
   * @param {string} colour
   * @param {number} width
   * @param {number[]} dashes
   */
  line(points, colour, width, dashes = []) {
    const { context } = this;
    context.beginPath();
    let current = [NaN, NaN];
    for (let i = 2; i < points.length; i += 2) {
      const start = this.toCanvas(points[i - 2], points[i - 1]);
      const end = this.toCanvas(points[i], points[i + 1]);
      const [from, to] = clipSegment(start, end);
      if (!from) continue;
      if (from[0] !== current[0] || from[1] !== current[1]) context.moveTo(from[0], from[1]);
      context.lineTo(to[0], to[1]);
      current = to;
    }
    context.strokeStyle = colour;
    context.lineWidth = width;
    context.setLineDash(dashes);
    context.stroke();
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
    const future = points.subarray(Math.max(0, past.length - 2));
    this.context.globalAlpha = 0.2;
    this.line(future, colour, width, dashes);
    this.context.globalAlpha = 1;
    this.line(past, colour, width, dashes);
    return past;
  }

  /**
   * @param {ArrayLike<number>} points x, y, x, y, …
   * @param {string} colour
   * @param {number} radius
   */
  dots(points, colour, radius) {
    this.context.fillStyle = colour;
    for (let i = 0; i < points.length; i += 2) {
      this.context.beginPath();
      this.context.arc(...this.toCanvas(points[i], points[i + 1]), radius, 0, 2 * Math.PI);
      this.context.fill();
    }
  }
}

/**
 * Shortens a segment and keeps its direction, since a canvas drops lines to huge coordinates.
 * @param {number[]} from
 * @param {number[]} to
 * @returns {number[][]} the ends of the part that is near the canvas, or nothing
 */
function clipSegment(from, to) {
  if (!Number.isFinite(from[0] + from[1] + to[0] + to[1])) return [];
  const limit = 1e4;
  const ends = [from, to];
  for (let axis = 0; axis < 2; axis++) {
    for (let k = 0; k < 2; k++) {
      const far = ends[k];
      const other = ends[1 - k];
      if (Math.abs(far[axis]) <= limit) continue;
      const edge = Math.sign(far[axis]) * limit;
      if (other[axis] / edge >= 1) return []; // both ends are beyond the same edge
      const fraction = (edge - other[axis]) / (far[axis] - other[axis]);
      ends[k] = other.map((x, j) => (j === axis ? edge : x + fraction * (far[j] - x)));
    }
  }
  return ends;
}

/**
 * Returns up to seven round numbers, evenly spaced.
 * @param {number} low
 * @param {number} high
 * @param {number} leastSpacing
 */
function ticks(low, high, leastSpacing) {
  const rough = (high - low) / 6;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const factor = [1, 2, 5].find((candidate) => candidate * unit >= rough) ?? 10;
  const spacing = Math.max(leastSpacing, unit * factor);
  const first = Math.ceil(low / spacing);
  return [0, 1, 2, 3, 4, 5, 6]
    .map((k) => Number(((first + k) * spacing).toPrecision(12)))
    .filter((x) => x <= high);
}

/** @param {number} power */
function powerOfTen(power) {
  const superscripts = [...String(power)].map((c) => "⁻⁰¹²³⁴⁵⁶⁷⁸⁹"["-0123456789".indexOf(c)]);
  return "10" + superscripts.join("");
}
