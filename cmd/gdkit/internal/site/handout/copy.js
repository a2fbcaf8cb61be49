/* exported offerCopies */

/** Gives a button that copies it to each block of code in the prose, such as a solution. */
function offerCopies() {
  for (const block of document.querySelectorAll(".listing")) {
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: "Copy", ariaLive: "polite" });
    button.onclick = () => {
      getSelection()?.selectAllChildren(block.querySelector("code") ?? block);
      // Unlike navigator.clipboard, this old call also works on a page that is served without HTTPS.
      button.textContent = document.execCommand("copy") ? "Copied" : "Selected";
      setTimeout(() => { button.textContent = "Copy"; }, 2000);
    };
    block.prepend(button);
  }
}
