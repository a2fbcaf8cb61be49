/* global byId, numberInput, slider, showMethods, showConstants, showResults, showNotes, showMistake, linkTo, Player, decode, drawPaths, drawErrors */
// The controls change the state, the state becomes a link, and Go turns the link into a scene.

const solver = new Worker(URL.createObjectURL(new Blob([byId("worker").textContent ?? ""])));
const player = new Player(draw);

/** @typedef {{fragment: string, withBackdrop: boolean, adopt: boolean}} Question */

/** @type {State} */ let state;
/** @type {Scene} */ let scene;
/** @type {Float64Array[]} */ let backdrop = [];
/** @type {ReturnType<typeof drawPaths>} */ let pathPlot;
/** @type {Question | undefined} */ let asked;
/** @type {Question | undefined} */ let waiting;
let addressTimer = 0;

/**
 * Asks for a scene. While the solver is busy, only the newest question waits.
 * @param {Question} question with adopt set, the controls take the answer's state
 */
function ask(question) {
  byId("playground").ariaBusy = "true";
  if (asked) {
    waiting = { ...question, withBackdrop: question.withBackdrop || Boolean(waiting?.withBackdrop) };
    return;
  }
  asked = question;
  solver.postMessage({ ...question, solver: scene ? "" : byId("solver").textContent });
}

function changed(withBackdrop = false) {
  ask({ fragment: linkTo(state, true), withBackdrop, adopt: false });
}

solver.onmessage = ({ data }) => {
  const answered = asked, next = waiting;
  asked = waiting = undefined;
  byId("problems").textContent = data.error ? "The solver could not run here: " + data.error : (data.scene.Problems ?? []).join("\n");
  if (data.scene) {
    scene = data.scene;
    if (answered?.withBackdrop) backdrop = (scene.Backdrop ?? []).map(decode);
    if (answered?.adopt) adopt();
    show();
  }
  byId("playground").ariaBusy = "false";
  if (next) ask(next);
};

function adopt() {
  state = structuredClone(scene.State);
  byId("function").replaceChildren(...scene.Functions.map((f) => new Option(f.Label, f.Key)), new Option("Type a formula…", ""));
  byId("function").value = state.Function;
  byId("formula-label").hidden = byId("constants").hidden = state.Function !== "";
  byId("formula").value = state.Formula;
  byId("steps").replaceChildren(slider(scene.StepCount, scene.StepCount.Name, state.Steps, (value) => {
    state.Steps = value || state.Steps;
    changed();
  }));
  byId("start").replaceChildren();
  showMethods(state.Entrants, scene.Methods, changed);
  showConstants(state.Constants, changed);
  player.showAll();
}

function show() {
  const names = (scene.Variables ?? []).map((name) => "Start " + name);
  if (!scene.Mistake && names.map((name) => name + " ").join("") !== byId("start").textContent) {
    state.Start = [...scene.State.Start];
    byId("start").replaceChildren(...names.map((name, i) => numberInput(name, state.Start[i], (value) => {
      state.Start[i] = value;
      changed();
    })));
  }
  showMistake(scene);
  showResults(scene);
  showNotes(scene);
  player.setLength(Math.max(0, ...(scene.Results ?? []).map((result) => decode(result.Errors).length - 1)));
  draw();
  // Browsers refuse to change the address at the rate of a drag.
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => history.replaceState(null, "", linkTo(state, true)), 100);
}

function draw() {
  if (!scene || (scene.Mistake && pathPlot)) return; // the last picture stays while a formula is half typed
  pathPlot = drawPaths(byId("paths"), scene, backdrop, player.step);
  drawErrors(byId("errors"), scene, player.step);
}

/** @param {PointerEvent} event */
function drag(event) {
  if (event.buttons !== 1 || !pathPlot) return;
  if (event.type === "pointerdown" && event.isTrusted) byId("paths").setPointerCapture(event.pointerId);
  player.showAll();
  const digits = Math.min(100, Math.max(0, 3 - Math.floor(Math.log10(state.View.Radius))));
  state.Start = pathPlot.pointAt(event).slice(0, state.Start.length).map((x) => Number(x.toFixed(digits)));
  byId("start").querySelectorAll("input").forEach((input, i) => (input.value = String(state.Start[i])));
  changed();
}

/** @param {number} factor */
function zoom(factor) {
  const [X, Y = 0] = factor < 1 && scene.Minimizer ? scene.Minimizer : [state.View.X, state.View.Y];
  state.View = { X, Y, Radius: Math.min(1e9, Math.max(1e-6, state.View.Radius * factor)) };
  changed(true);
}

function follow() {
  clearTimeout(addressTimer);
  ask({ fragment: location.hash, withBackdrop: true, adopt: true });
}

byId("function").onchange = () => {
  const chosen = { ...state, Function: byId("function").value, Formula: state.Formula || "(x^2 - 1)^2 + 2y^2 + x/4" };
  ask({ fragment: linkTo(chosen, false), withBackdrop: true, adopt: true });
};
byId("formula").oninput = () => {
  state.Formula = byId("formula").value;
  changed(true);
};
byId("paths").onpointerdown = byId("paths").onpointermove = drag;
byId("zoom-in").onclick = () => zoom(0.5);
byId("zoom-out").onclick = () => zoom(2);
addEventListener("hashchange", follow);
addEventListener("resize", draw);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", draw);
follow();
