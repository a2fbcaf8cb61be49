/* global byId, numberInput, slider, showMethods, showConstants, showResults, showNotes,
   showMistake, linkTo, Player, decode, drawPaths, drawErrors */
// The controls change the state, the state becomes a link, and Go turns the link into a scene.

const firstFormula = "(x^2 - 1)^2 + 2y^2 + x/4";

const workerScript = new Blob([byId("worker").textContent ?? ""]);
const solver = new Worker(URL.createObjectURL(workerScript));
const player = new Player(draw);

/** @type {State} what the controls say */
let state;
/** @type {Scene} the solver's latest answer */
let scene;
/** @type {Float64Array[]} */
let backdrop = [];
/** @type {Plot} */
let pathPlot;
/** @type {SceneRequest | undefined} the one that the solver is working on */
let pending;
/** @type {SceneRequest | undefined} */
let queued;
let addressTimer = 0;

/**
 * Asks for a scene. While the solver is busy, only the newest request is queued.
 * @param {SceneRequest} request
 */
function requestScene(request) {
  byId("playground").ariaBusy = "true";
  if (pending) {
    const withBackdrop = request.withBackdrop || Boolean(queued?.withBackdrop);
    queued = { ...request, withBackdrop };
    return;
  }
  pending = request;
  const wasm = scene ? "" : byId("solver").textContent; // the worker needs it only once
  solver.postMessage({ ...request, solver: wasm });
}

/** @param {MessageEvent<{scene?: Scene, error?: string}>} event */
function receiveScene({ data }) {
  const answered = pending;
  const next = queued;
  pending = undefined;
  queued = undefined;
  byId("problems").textContent = data.error
    ? "The solver could not run here: " + data.error
    : (data.scene?.Problems ?? []).join("\n");
  if (data.scene) {
    scene = data.scene;
    if (answered?.withBackdrop) backdrop = (scene.Backdrop ?? []).map(decode);
    if (answered?.resetControls) resetControls();
    showScene();
  }
  byId("playground").ariaBusy = "false";
  if (next) requestScene(next);
}

/** Asks for the scene of what the controls say now. */
function stateChanged(withBackdrop = false) {
  requestScene({ fragment: linkTo(state, true), withBackdrop, resetControls: false });
}

/** Sets the state and the controls from the scene. */
function resetControls() {
  state = structuredClone(scene.State);

  const listed = scene.Functions.map((f) => new Option(f.Label, f.Key));
  byId("function").replaceChildren(...listed, new Option("Type a formula…", ""));
  byId("function").value = state.Function;
  const isListed = state.Function !== "";
  byId("formula-label").hidden = isListed;
  byId("constants").hidden = isListed;
  byId("formula").value = state.Formula;

  const steps = slider(scene.StepCount, scene.StepCount.Name, state.Steps, (value) => {
    state.Steps = value || state.Steps;
    stateChanged();
  });
  byId("steps").replaceChildren(steps);
  byId("start").replaceChildren();
  showMethods(state.Choices, scene.Methods, stateChanged);
  showConstants(state.Constants, stateChanged);
  player.showAll();
}

/** Makes a box for each coordinate of the start, if the variables have changed. */
function showStart() {
  const labels = (scene.Variables ?? []).map((name) => "Start " + name);
  const isShown = labels.map((label) => label + " ").join("") === byId("start").textContent;
  if (scene.Mistake || isShown) return;
  state.Start = [...scene.State.Start];
  const boxes = labels.map((label, i) => numberInput(label, state.Start[i], (value) => {
    state.Start[i] = value;
    stateChanged();
  }));
  byId("start").replaceChildren(...boxes);
}

function showScene() {
  showStart();
  showMistake(scene);
  showResults(scene);
  showNotes(scene);
  const stepCounts = (scene.Results ?? []).map((result) => decode(result.Errors).length - 1);
  player.setLength(Math.max(0, ...stepCounts));
  draw();
  // Browsers refuse to change the address at the rate of a drag.
  clearTimeout(addressTimer);
  addressTimer = setTimeout(() => history.replaceState(null, "", linkTo(state, true)), 100);
}

function draw() {
  if (!scene) return;
  if (scene.Mistake && pathPlot) return; // the last picture stays while a formula is half typed
  pathPlot = drawPaths(byId("paths"), scene, backdrop, player.step);
  drawErrors(byId("errors"), scene, player.step);
}

/** @param {PointerEvent} event */
function moveStart(event) {
  if (event.buttons !== 1 || !pathPlot) return;
  if (event.type === "pointerdown" && event.isTrusted) {
    byId("paths").setPointerCapture(event.pointerId);
  }
  player.showAll();
  // The start is rounded to about a thousandth of the view, so that links stay short.
  const magnitude = Math.floor(Math.log10(state.View.Radius));
  const digits = Math.min(100, Math.max(0, 3 - magnitude));
  const point = pathPlot.pointAt(event).slice(0, state.Start.length);
  state.Start = point.map((x) => Number(x.toFixed(digits)));
  byId("start").querySelectorAll("input").forEach((input, i) => {
    input.value = String(state.Start[i]);
  });
  stateChanged();
}

/** @param {number} factor below 1 it zooms in, on the minimiser if that is known */
function zoom(factor) {
  const [X, Y = 0] = factor < 1 && scene.Minimizer ? scene.Minimizer : [state.View.X, state.View.Y];
  const Radius = Math.min(1e9, Math.max(1e-6, state.View.Radius * factor));
  state.View = { X, Y, Radius };
  stateChanged(true);
}

function chooseFunction() {
  const chosen = {
    ...state,
    Function: byId("function").value,
    Formula: state.Formula || firstFormula,
  };
  requestScene({ fragment: linkTo(chosen, false), withBackdrop: true, resetControls: true });
}

function openAddress() {
  clearTimeout(addressTimer);
  requestScene({ fragment: location.hash, withBackdrop: true, resetControls: true });
}

solver.onmessage = receiveScene;
byId("function").onchange = chooseFunction;
byId("formula").oninput = () => {
  state.Formula = byId("formula").value;
  stateChanged(true);
};
byId("paths").onpointerdown = moveStart;
byId("paths").onpointermove = moveStart;
byId("zoom-in").onclick = () => zoom(0.5);
byId("zoom-out").onclick = () => zoom(2);
addEventListener("hashchange", openAddress);
addEventListener("resize", draw);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", draw);
openAddress();
