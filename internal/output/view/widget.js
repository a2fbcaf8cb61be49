/* global unpackBase64 */
/* exported wake */

/** @typedef {{lines: string[], frames: number[][], names: string[][]}} Frames */
/** @typedef {(element: HTMLElement, html: string) => void} Fill */

/**
 * Enables the controls of every widget of this name that still shows its notice.
 * @param {string} name
 * @param {string} packed the frames, as JSON, gzipped, in base64
 * @param {Fill} fill by default it trusts the lines, which were escaped in Go by the code
 *   that writes every other output
 */
async function wake(name, packed, fill = (element, html) => { element.innerHTML = html; }) {
  /** @type {Frames} */
  const frames = await unpackBase64(packed).json();
  for (const root of document.querySelectorAll("." + name)) {
    const notice = root.querySelector(".gdkit-asleep");
    if (notice) {
      notice.remove();
      connect(root, frames, fill);
    }
  }
}

/**
 * @param {Element} root
 * @param {Frames} stored
 * @param {Fill} fill
 */
function connect(root, { lines, frames, names }, fill) {
  const element = /** @type {HTMLElement} */ (root.querySelector(".gdkit-frame"));
  const controls = [...root.querySelectorAll(".gdkit-control")];
  const inputs = controls.map((c) => /** @type {HTMLInputElement} */ (c.querySelector("input, select")));

  function draw() {
    let frame = 0;
    inputs.forEach((input, i) => {
      const position = Number(input.type === "checkbox" ? input.checked : input.value);
      frame = frame * names[i].length + position;
      const readout = controls[i].querySelector("b");
      if (readout) {
        readout.textContent = names[i][position];
        input.setAttribute("aria-valuetext", names[i][position]);
      }
    });
    fill(element, frames[frame].map((line) => lines[line]).join(""));
  }

  inputs.forEach((input, i) => {
    input.disabled = false;
    input.addEventListener("input", draw);
    input.addEventListener("change", draw);
    const button = controls[i].querySelector("button");
    if (button) connectPlayer(button, input, draw);
  });
  draw();
}

/**
 * @param {HTMLButtonElement} button
 * @param {HTMLInputElement} slider
 * @param {() => void} draw
 */
function connectPlayer(button, slider, draw) {
  let timer = 0;
  function stop() {
    clearInterval(timer);
    timer = 0;
    button.textContent = "Play";
  }
  function advance() {
    slider.stepUp();
    draw();
    if (slider.value === slider.max || !slider.isConnected) stop();
  }
  button.disabled = false;
  slider.addEventListener("input", stop);
  button.addEventListener("click", () => {
    if (timer) return stop();
    if (slider.value === slider.max) slider.value = "0";
    draw();
    button.textContent = "Pause";
    const interval = 6000 / Number(slider.max); // all the frames in about six seconds
    timer = setInterval(advance, Math.min(400, Math.max(30, interval)));
  });
}
