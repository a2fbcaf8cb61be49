// Reads pages of formulas as JSON, and writes each formula's SVG as MathJax sets it with
// JupyterLab's options.
const { readFileSync } = require("node:fs");
const { mathjax } = require("mathjax-full/js/mathjax.js");
const { TeX } = require("mathjax-full/js/input/tex.js");
const { AllPackages } = require("mathjax-full/js/input/tex/AllPackages.js");
require("mathjax-full/js/input/tex/require/RequireConfiguration.js");
const { SVG } = require("mathjax-full/js/output/svg.js");
const { liteAdaptor } = require("mathjax-full/js/adaptors/liteAdaptor.js");
const { RegisterHTMLHandler } = require("mathjax-full/js/handlers/html.js");

if (mathjax.version !== "3.2.2") {
  throw new Error("JupyterLab has MathJax 3.2.2, and this is " + mathjax.version);
}
const adaptor = liteAdaptor();
RegisterHTMLHandler(adaptor);
const output = new SVG({ fontCache: "none" });

/** @param {{TeX: string, Display: boolean}[]} formulas */
function typeset(formulas) {
  const input = new TeX({ packages: AllPackages.concat("require") });
  const page = mathjax.document("", { InputJax: input, OutputJax: output });
  const { MathItem } = page.options;
  const items = formulas.map((formula) => new MathItem(formula.TeX, input, formula.Display));
  for (const item of items) {
    item.setMetrics(16, 8, 800, 1e6, 1);
    page.math.push(item);
  }
  page.compile();
  return items.map((item) => {
    item.typeset(page);
    return adaptor.innerHTML(item.typesetRoot);
  });
}

const pages = JSON.parse(readFileSync(0, "utf8"));
process.stdout.write(JSON.stringify(pages.map(typeset)));
