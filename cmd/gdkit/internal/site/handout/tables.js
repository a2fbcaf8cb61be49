/* exported fitTables */

/** Keeps every table within the page, including those that a widget or a run adds later. */
function fitTables() {
  const track = 80; // px; a stacked row is a grid of tracks at least this wide
  const gap = 8; // px between them, as in style.css
  const narrow = 480, tall = 110; // px; in so narrow a page, so tall a row has its words squeezed into a thin column

  /**
   * A table that does not fit is first set tighter, and then restacked as one block a row.
   * @param {HTMLTableElement} table
   */
  function fit(table) {
    delete table.dataset.fit;
    const room = table.parentElement?.clientWidth ?? 0;
    const fits = () => table.offsetWidth <= room + 1 && (room > narrow || [...table.rows].every((row) => row.offsetHeight < tall));
    if (fits()) return;
    table.dataset.fit = "tight";
    // Merged cells have no one heading, so such a table is left to scroll.
    if (!fits() && table.tHead?.rows.length === 1 && !table.querySelector("[colspan], [rowspan], table")) stack(table, room);
  }

  /** @type {(table: HTMLTableElement, room: number) => void} */
  function stack(table, room) {
    const [head, ...rows] = table.rows, tracks = Math.max(1, Math.floor(room / track));
    if (!table.role) label(table);
    table.dataset.fit = "measured";
    const spans = [...head.cells].map((cell) => Math.min(tracks, Math.ceil((cell.offsetWidth + gap) * tracks / (room + gap))));
    // A row's name fills its first line, but for a short cell such as a verdict. So the numbers stay side by side.
    if (spans[0] > 1) spans[0] = spans[1] <= tracks / 2 ? tracks - spans[1] : tracks;
    let free = tracks;
    spans.forEach((span, j) => {
      free -= span;
      if ((spans[j + 1] ?? Infinity) <= free) return;
      spans[j] += free; // the last cell of a line takes what is left of it
      free = tracks;
    });
    for (const row of rows) {
      row.style.setProperty("--tracks", String(tracks));
      for (const cell of row.cells) cell.style.gridColumn = `span ${spans[cell.cellIndex] ?? tracks}`;
    }
    table.dataset.fit = "stacked";
  }

  /**
   * Copies each heading into its column's cells, for the eye alone. The roles are for
   * browsers that stop calling a thing a table once it is laid out in another way.
   * @param {HTMLTableElement} table
   */
  function label(table) {
    const [head, ...rows] = table.rows;
    table.role = "table";
    for (const group of table.querySelectorAll("thead, tbody, tfoot")) group.role = "rowgroup";
    for (const row of table.rows) {
      row.role = "row";
      for (const cell of row.cells) cell.role = cell.localName === "td" ? "cell" : row === head ? "columnheader" : "rowheader";
    }
    for (const cell of rows.flatMap((row) => [...row.cells])) {
      const copy = Object.assign(document.createElement("span"), { className: "heading", inert: true, ariaHidden: "true" });
      copy.append(...head.cells[cell.cellIndex]?.cloneNode(true).childNodes ?? []);
      cell.prepend(copy);
    }
  }

  /** @param {EventTarget | null} node */
  function fitWithin(node) {
    if (node instanceof Element) node.querySelectorAll("table").forEach(fit);
  }
  // A line across the page changes size only with the page's width, so fitting cannot set it off again.
  new ResizeObserver(() => fitWithin(document.body)).observe(document.body.appendChild(document.createElement("div")));
  addEventListener("toggle", (event) => fitWithin(event.target), true);
  new MutationObserver((changes) => new Set(changes.map((change) => change.target)).forEach(fitWithin))
    .observe(document.body, { childList: true, subtree: true });
  fitWithin(document.body);
}
