/* exported fitTables */

/** Keeps every table within the page, including those that a widget or a run adds later. */
function fitTables() {
  const minTrackWidth = 80; // px; a stacked row is a CSS grid of equal tracks
  const gap = 8; // px between tracks, as in style.css
  // On a page this narrow, a row this tall has its words squeezed into a thin column.
  const narrowPage = 480; // px
  const tallRow = 110; // px

  /**
   * A table that does not fit is first set tighter, and then stacked as one block a row.
   * @param {HTMLTableElement} table
   */
  function fit(table) {
    delete table.dataset.fit;
    const width = table.parentElement?.clientWidth ?? 0;
    if (fits(table, width)) return;
    table.dataset.fit = "tight";
    if (fits(table, width)) return;
    // Merged cells have no one heading, so such a table is left to scroll.
    const isSimple = !table.querySelector("[colspan], [rowspan], table");
    if (isSimple && table.tHead?.rows.length === 1) stack(table, width);
  }

  /** @type {(table: HTMLTableElement, width: number) => boolean} */
  function fits(table, width) {
    if (table.offsetWidth > width + 1) return false;
    return width > narrowPage || [...table.rows].every((row) => row.offsetHeight < tallRow);
  }

  /** @type {(table: HTMLTableElement, width: number) => void} */
  function stack(table, width) {
    const [head, ...rows] = table.rows;
    const tracks = Math.max(1, Math.floor(width / minTrackWidth));
    if (!table.role) {
      addRoles(table);
      copyHeadings(table);
    }
    table.dataset.fit = "measured";
    const spans = columnSpans(head, tracks, width);
    for (const row of rows) {
      row.style.setProperty("--tracks", String(tracks));
      for (const cell of row.cells) {
        cell.style.gridColumn = `span ${spans[cell.cellIndex] ?? tracks}`;
      }
    }
    table.dataset.fit = "stacked";
  }

  /**
   * Returns how many tracks each column takes.
   * @type {(head: HTMLTableRowElement, tracks: number, width: number) => number[]}
   */
  function columnSpans(head, tracks, width) {
    const spans = [...head.cells].map((cell) => {
      const needed = Math.ceil((cell.offsetWidth + gap) * tracks / (width + gap));
      return Math.min(tracks, needed);
    });
    // A row's name shares its line only with a short cell, so the numbers stay side by side.
    if (spans[0] > 1) spans[0] = spans[1] <= tracks / 2 ? tracks - spans[1] : tracks;
    let free = tracks;
    spans.forEach((span, j) => {
      free -= span;
      if ((spans[j + 1] ?? Infinity) <= free) return;
      spans[j] += free; // the last cell of a line takes what is left of it
      free = tracks;
    });
    return spans;
  }

  /**
   * Some browsers drop a table's implicit ARIA roles once it is displayed in another way.
   * @param {HTMLTableElement} table
   */
  function addRoles(table) {
    table.role = "table";
    for (const group of table.querySelectorAll("thead, tbody, tfoot")) group.role = "rowgroup";
    for (const row of table.rows) {
      row.role = "row";
      const headerRole = row === table.rows[0] ? "columnheader" : "rowheader";
      for (const cell of row.cells) cell.role = cell.localName === "td" ? "cell" : headerRole;
    }
  }

  /**
   * Copies each heading into its column's cells. Screen readers skip the copies.
   * @param {HTMLTableElement} table
   */
  function copyHeadings(table) {
    const [head, ...rows] = table.rows;
    for (const cell of rows.flatMap((row) => [...row.cells])) {
      const copy = document.createElement("span");
      copy.className = "heading";
      copy.inert = true;
      copy.ariaHidden = "true";
      const heading = head.cells[cell.cellIndex]?.cloneNode(true);
      copy.append(...heading?.childNodes ?? []);
      cell.prepend(copy);
    }
  }

  /** @param {EventTarget | null} node */
  function fitWithin(node) {
    if (node instanceof Element) node.querySelectorAll("table").forEach(fit);
  }

  // An empty block changes size only with the page's width, so fitting cannot trigger it again.
  const sentinel = document.body.appendChild(document.createElement("div"));
  new ResizeObserver(() => fitWithin(document.body)).observe(sentinel);
  addEventListener("toggle", (event) => fitWithin(event.target), true);
  const mutations = new MutationObserver((records) => {
    const targets = new Set(records.map((record) => record.target));
    targets.forEach(fitWithin);
  });
  mutations.observe(document.body, { childList: true, subtree: true });
  fitWithin(document.body);
}
