// Safari writes to the clipboard only within a tap's own handler, and a trip through Python may lose that.
import { element } from "./photo.js";

const write = async (text) => navigator.clipboard.writeText(text).then(() => true, () => false);

// Resolves to whether the text was copied.
export async function copy(text) {
  document.getElementById("copying")?.remove();
  if (await write(text)) return true;
  const bar = element("div", { id: "copying", className: "panel" });
  document.body.append(bar);
  return new Promise((resolve) => {
    const again = element("button", { onclick: () => resolve(write(text)) }, "Tap here to copy");
    bar.append(element("nav", {}, again, element("button", { onclick: () => resolve(false) }, "Cancel")));
  }).finally(() => bar.remove());
}
