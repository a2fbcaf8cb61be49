/* exported fitFormulas */

/**
 * Shrinks a displayed formula that is a little too wide, since one that is cut off may look whole.
 * A far wider one scrolls.
 */
function fitFormulas() {
  const minScale = 0.7;
  function fit() {
    /** @type {NodeListOf<HTMLElement>} */
    const formulas = document.querySelectorAll(".formula");
    for (const formula of formulas) formula.style.fontSize = "";
    const scales = [...formulas].map((formula) => formula.clientWidth / formula.scrollWidth);
    formulas.forEach((formula, i) => {
      if (scales[i] < 1) formula.style.fontSize = Math.max(minScale, scales[i] - 0.02) + "em";
    });
  }
  addEventListener("resize", fit);
  addEventListener("toggle", fit, true);
  fit();
}
