/* exported addCopyButtons */

/** Adds a Copy button to each block of code in the prose, such as a solution. */
function addCopyButtons() {
  for (const block of document.querySelectorAll(".listing")) {
    const button = document.createElement("button");
    button.type = "button";
    button.textContent = "Copy";
    button.ariaLive = "polite";
    button.onclick = () => {
      getSelection()?.selectAllChildren(block.querySelector("code") ?? block);
      // Unlike navigator.clipboard, this also works on a page that is served without HTTPS.
      const copied = document.execCommand("copy");
      button.textContent = copied ? "Copied" : "Selected";
      setTimeout(() => { button.textContent = "Copy"; }, 2000);
    };
    block.prepend(button);
  }
}
