/* exported fitFormulas */

/** Shrinks a displayed formula that is a little too wide, since one that is cut off may look whole. A far wider one scrolls. */
function fitFormulas() {
  const smallest = 0.7;
  function fit() {
    const formulas = [.../** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".formula"))];
    for (const formula of formulas) formula.style.fontSize = "";
    const shares = formulas.map((formula) => formula.clientWidth / formula.scrollWidth);
    formulas.forEach((formula, i) => {
      if (shares[i] < 1) formula.style.fontSize = Math.max(smallest, shares[i] - 0.02) + "em";
    });
  }
  addEventListener("resize", fit);
  addEventListener("toggle", fit, true);
  fit();
}
