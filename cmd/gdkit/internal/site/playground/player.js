/* global byId */
/* exported Player */

/** The play button and the scrubber, which say how much of the runs is drawn. */
class Player {
  /** The last step to draw. At the end it is Infinity, so that a longer run is shown whole too. */
  step = Infinity;
  #length = 0;
  #frame = 0; // the animation frame that is requested, or 0 while paused
  #draw;

  /** @param {() => void} draw */
  constructor(draw) {
    this.#draw = draw;
    byId("play").onclick = () => {
      if (this.#frame) this.#pause();
      else this.#play();
    };
    byId("scrubber").onpointerdown = () => this.#pause();
    byId("scrubber").oninput = () => {
      this.#pause();
      this.#moveTo(byId("scrubber").valueAsNumber);
      draw();
    };
  }

  /** @param {number} length the steps of the longest run */
  setLength(length) {
    this.#length = length;
    byId("scrubber").max = String(length);
    byId("scrubber").disabled = length === 0;
    byId("play").disabled = length === 0;
    this.#moveTo(this.step);
  }

  showAll() {
    this.#moveTo(Infinity);
  }

  /** @param {number} step */
  #moveTo(step) {
    this.step = step < this.#length ? step : Infinity;
    if (this.step === Infinity) this.#pause();
    const shown = Math.min(step, this.#length);
    byId("scrubber").value = String(shown);
    byId("scrubber").ariaValueText = `${shown} of ${this.#length}`;
    byId("moment").textContent = `t = ${shown}`;
  }

  #play() {
    let position = this.step === Infinity ? 0 : this.step;
    let before = performance.now();
    const advance = () => {
      const now = performance.now();
      const seconds = Math.min(0.25, (now - before) / 1000); // a hidden tab gets no frames
      before = now;
      // This is slow enough to follow the first steps, yet 2,000 take only 16 s.
      const stepsPerSecond = 3 + position / 3;
      position += seconds * stepsPerSecond;
      this.#frame = requestAnimationFrame(advance);
      if (Math.floor(position) === this.step) return;
      this.#moveTo(Math.floor(position));
      this.#draw();
    };
    byId("play").textContent = "Pause";
    advance();
  }

  #pause() {
    cancelAnimationFrame(this.#frame);
    this.#frame = 0;
    byId("play").textContent = "Play";
  }
}
